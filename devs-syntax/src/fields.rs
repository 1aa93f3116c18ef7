//! The fields of the item under a derive.

use syn::{Data, Field};

/// The fields of a struct or a union, or those of all the variants of an enum.
pub fn fields_of(data: &Data) -> Vec<&Field> {
    match data {
        Data::Struct(data) => data.fields.iter().collect(),
        Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.fields).collect(),
        Data::Union(data) => data.fields.named.iter().collect(),
    }
}
