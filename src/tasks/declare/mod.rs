//! How a kind declares each field of its request and result once, with its role and its label.
//!
//! ```text
//! request! {
//!     pub struct BFunction {
//!         #[shared] common: Common,                 // that struct's fields, in line
//!         /// Whether to give the operator.         // help, and OpenAPI's description
//!         #[field(Switch, "With its operator")]     // role, label, and then `option = value`
//!         operator: bool,
//!     }
//! }
//! ```
//!
//! The options are the methods of `RequestField` and `ResultField`.

mod input;
mod output;

pub use self::input::{Input, Purpose, Request, RequestField, StandsFor};
pub use self::output::{Output, Prominence, ResultField, TaskResult};

/// Makes the struct, and the list of its fields.
macro_rules! declare {
    (
        $trait:ident, $field:ident, $role:ident;
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident {
            $(#[shared] $shared:ident: $shared_type:ty,)*
            $(
                $(#[doc = $line:literal])*
                #[field($its_role:ident, $label:literal $(, $option:ident = $value:expr)*)]
                $(#[$its_attribute:meta])*
                $its_visibility:vis $own:ident: $own_type:ty,
            )*
        }
    ) => {
        #[derive(serde::Serialize, utoipa::ToSchema)]
        $(#[$attribute])*
        $visibility struct $name {
            $(#[serde(flatten)] $shared: $shared_type,)*
            $($(#[doc = $line])* $(#[$its_attribute])* $its_visibility $own: $own_type,)*
        }

        impl $crate::tasks::declare::$trait for $name {
            fn fields() -> Vec<$crate::tasks::declare::$field> {
                let shared: Vec<Vec<$crate::tasks::declare::$field>> =
                    vec![$(<$shared_type as $crate::tasks::declare::$trait>::fields()),*];
                let own = vec![$(
                    $crate::tasks::declare::$field::new(
                        stringify!($own),
                        $crate::tasks::declare::$role::$its_role,
                        $label,
                        concat!($($line),*).trim_ascii(),
                    )
                    $(.$option($value))*
                ),*];
                shared.into_iter().chain([own]).flatten().collect()
            }
        }
    };
}

macro_rules! request {
    ($($declaration:tt)*) => {
        $crate::tasks::declare::declare! { Request, RequestField, Input; $($declaration)* }
    };
}

macro_rules! result {
    ($($declaration:tt)*) => {
        $crate::tasks::declare::declare! { TaskResult, ResultField, Output; $($declaration)* }
    };
}

pub(crate) use {declare, request, result};
