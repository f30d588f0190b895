/// A QSP value, owned by the embedder.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A 32-bit number.
    Number(i32),
    /// A string.
    Text(String),
    /// A tuple.
    Tuple(Vec<Value>),
}
