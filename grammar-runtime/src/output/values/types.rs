//! Functions that are there only so that rustc gives a user's mistake good words.

/// Lets rustc say why an alternative's text will not do as its rule's value.
#[diagnostic::on_unimplemented(
    message = "the value of this alternative cannot be inferred: it gives its text, and the rule's type is `{T}`",
    label = "this gives `{Self}`",
    note = "with no action, an alternative has the value of its one item that is not a string or a character, or else its text",
    note = "label the items that you need, and add an action: `=> {{ … }}`"
)]
pub trait IsText<T> {
    fn itself(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T> IsText<T> for T {
    #[inline]
    fn itself(self) -> T {
        self
    }
}

#[inline]
pub fn text<T, Text: IsText<T>>(text: Text) -> T {
    text.itself()
}

/// Lets rustc say why a parameter of the context will not do.
#[diagnostic::on_unimplemented(
    message = "every action is given this parameter, so it must be `Copy` or a `&mut`, but it is `{Self}`",
    label = "this is not `Copy`",
    note = "pass it by reference: `&{Self}` or `&mut {Self}`"
)]
pub trait IsCopy: Sized {
    fn copied(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Copy> IsCopy for T {
    #[inline]
    fn copied(&self) -> T {
        *self
    }
}

#[inline]
pub fn copied<T: IsCopy>(parameter: &T) -> T {
    parameter.copied()
}

/// An action runs in a closure, so that `return` and `?` end only the action.
#[inline]
pub fn act<T>(action: impl FnOnce() -> T) -> T {
    action()
}
