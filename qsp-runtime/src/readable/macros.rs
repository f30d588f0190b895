//! Lists of values, written as the values alone. A macro that takes `vm` evaluates them before it borrows that.

/// The arguments of a call, the pieces of a string or the items of a tuple. A bare variable stands for its value.
#[macro_export]
#[doc(hidden)]
macro_rules! __args {
    ($($value:expr),* $(,)?) => { &[$($crate::__readable::Operand::from(&$value)),*] };
}

/// Calls a method of the machine, with the list as its last argument.
#[macro_export]
#[doc(hidden)]
macro_rules! __with_list {
    ($vm:ident.$method:ident($($first:expr)?), $($value:tt)*) => {
        match $crate::__args!($($value)*) {
            list => $vm.$method($($first,)? list),
        }
    };
}

/// A literal string, or one that is joined from pieces, which may fail.
#[macro_export]
#[doc(hidden)]
macro_rules! __text {
    ($vm:ident, $($piece:tt)*) => { $crate::__with_list!($vm.concat(), $($piece)*) };
    ($text:expr $(,)?) => { $crate::__readable::Text::literal(&$text) };
}

/// A string with the value of each of its `<<…>>`, where the game can turn those off.
#[macro_export]
#[doc(hidden)]
macro_rules! __subst {
    ($vm:ident, $text:literal $(, $($value:tt)*)?) => {
        match $vm.get(DISABLESUBEX).0 {
            0 => $crate::__with_list!($vm.substitute($text), $($($value)*)?),
            _ => Ok($crate::__text!($text)),
        }
    };
}

/// The same as a key. Hot code has numbers in an array, and the key then gets code of its own.
#[macro_export]
#[doc(hidden)]
macro_rules! __subst_key {
    (@frame $text:literal $($value:expr),*) => {
        const { &$crate::__readable::frame_of::<{ [$(stringify!($value),)* ""].len() }>($text) }
    };
    ($text:literal, [$($number:expr),* $(,)?] $(,)?) => {
        Substituted(DISABLESUBEX, &$text, Framed($crate::__subst_key!(@frame $text $($number),*), [$($number),*]))
    };
    ($text:literal, $($value:expr),* $(,)?) => {
        Substituted(DISABLESUBEX, &$text, (&$crate::__subst_key!(@frame $text $($value),*)[..], &args!($($value),*)[..]))
    };
}

/// `+=` on a string in a Rust variable, which the pieces may read.
#[macro_export]
#[doc(hidden)]
macro_rules! __append {
    ($vm:ident, $text:expr, $($piece:tt)*) => { $crate::__with_list!($vm.append($text), $($piece)*) };
}

/// An expression on a line of its own, which prints nothing if it has no value.
#[macro_export]
#[doc(hidden)]
macro_rules! __say_result {
    ($vm:ident, $value:expr $(,)?) => {
        match &$value {
            value => $vm.print_result(value),
        }
    };
}

#[macro_export]
#[doc(hidden)]
macro_rules! __act {
    ($vm:ident, $name:expr, $action:expr $(,)?) => {
        $vm.act($crate::__readable::Operand::from(&$name), $action)
    };
    ($vm:ident, $name:expr, $image:expr, $action:expr $(,)?) => {
        $vm.act_with_image(
            $crate::__readable::Operand::from(&$name),
            $crate::__readable::Operand::from(&$image),
            $action,
        )
    };
}

/// The first rule keeps a minus from being taken for the start of a literal.
#[macro_export]
#[doc(hidden)]
macro_rules! __print {
    ($one:ident $all:ident [$($end:literal)?] $vm:ident, -$($rest:tt)+) => {
        $crate::__print!($one $all [$($end)?] $vm, "", -$($rest)+)
    };
    ($one:ident $all:ident [$($end:literal)?] $vm:ident $(, $text:literal)? $(,)?) => {
        $vm.$one(concat!($($text,)? $($end)?))
    };
    ($one:ident $all:ident [$($end:literal)?] $vm:ident, $($piece:expr),+ $(,)?) => {
        $crate::__with_list!($vm.$all(), $($piece,)+ $($end)?)
    };
}

/// `*p`
#[macro_export]
#[doc(hidden)]
macro_rules! __say {
    ($($input:tt)+) => { $crate::__print!(print print_all [] $($input)+) };
}

/// `*pl`
#[macro_export]
#[doc(hidden)]
macro_rules! __sayln {
    ($($input:tt)+) => { $crate::__print!(print print_all ["\r\n"] $($input)+) };
}

/// `p`
#[macro_export]
#[doc(hidden)]
macro_rules! __stat {
    ($($input:tt)+) => { $crate::__print!(print_stats print_stats_all [] $($input)+) };
}

/// `pl`
#[macro_export]
#[doc(hidden)]
macro_rules! __statln {
    ($($input:tt)+) => { $crate::__print!(print_stats print_stats_all ["\r\n"] $($input)+) };
}

pub use {
    __act as act, __append as append, __args as args, __say as say, __say_result as say_result, __sayln as sayln,
    __stat as stat, __statln as statln, __subst as subst, __subst_key as subst_key, __text as text,
};
