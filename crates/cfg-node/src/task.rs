//! Work on libuv's threads.

use std::panic::{AssertUnwindSafe, catch_unwind};

use napi::bindgen_prelude::{AsyncTask, ToNapiValue, TypeName};
use napi::{Env, Error, Result, Task};

/// It never calls JavaScript, so it cannot wait for the event loop. What it captures is dropped on
/// JavaScript's thread.
pub struct Work<T>(Box<dyn Fn() -> T + Send>);

/// A promise of what `work` gives.
pub(crate) fn in_background<T>(work: impl Fn() -> T + Send + 'static) -> AsyncTask<Work<T>>
where
    Work<T>: Task,
{
    AsyncTask::new(Work(Box::new(work)))
}

impl<T: ToNapiValue + TypeName + Send + 'static> Task for Work<T> {
    type Output = T;
    type JsValue = T;

    /// A panic that left this function would end the process.
    fn compute(&mut self) -> Result<T> {
        catch_unwind(AssertUnwindSafe(&self.0)).map_err(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
            Error::from_reason(format!("cfg-loader panicked: {text}"))
        })
    }

    fn resolve(&mut self, _: Env, output: T) -> Result<T> {
        Ok(output)
    }
}
