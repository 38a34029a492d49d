//! What stays in a machine while a method runs.

/// Drops the value at the end of the variable's scope, unless the machine pauses and keeps it.
pub struct Slot<'a, T> {
    value: &'a mut Option<T>,
    pub is_kept: bool,
}

impl<'a, T> Slot<'a, T> {
    #[inline(always)]
    pub fn new(value: &'a mut Option<T>, is_kept: bool) -> Self {
        Slot { value, is_kept }
    }

    #[inline(always)]
    pub fn get(&mut self) -> &mut T {
        held(self.value.as_mut())
    }

    #[inline(always)]
    pub fn put(&mut self, value: T) -> &mut T {
        self.value.insert(value)
    }

    #[inline(always)]
    pub fn take(&mut self) -> Option<T> {
        self.value.take()
    }
}

impl<T> Drop for Slot<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        if !self.is_kept {
            *self.value = None;
        }
    }
}

/// The machine's pause, which becomes `otherwise` unless the method gets to another one.
pub struct Pending<'a, T> {
    pub pause: &'a mut T,
    pub otherwise: Option<T>,
}

impl<T> Drop for Pending<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(otherwise) = self.otherwise.take() {
            *self.pause = otherwise;
        }
    }
}

/// The value of a variable that the machine's state says is there.
#[inline(always)]
pub fn held<T>(value: Option<T>) -> T {
    value.expect("the machine has lost a variable, as one of its operations has panicked")
}
