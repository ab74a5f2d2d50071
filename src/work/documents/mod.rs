pub mod pages {
    pub async fn card<T>(
        _: &mut crate::access::Acting,
        _: &T,
    ) -> crate::error::Result<Option<leptos::prelude::Children>> {
        Ok(None)
    }
}
pub mod store {
    pub async fn count<T>(_: &mut crate::access::Acting, _: &T) -> crate::error::Result<i64> {
        Ok(0)
    }
}
