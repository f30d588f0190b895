//! Lists of values, written as the values alone.

/// The arguments of a call, the pieces of a string or the items of a tuple. A bare variable stands for its value.
#[macro_export]
#[doc(hidden)]
macro_rules! __args {
    ($($value:expr),* $(,)?) => { &[$($crate::__readable::Operand::from(&$value)),*] };
}

/// A literal string, or one that is joined from pieces, which may fail.
#[macro_export]
#[doc(hidden)]
macro_rules! __text {
    ($vm:ident, $($piece:tt)*) => { $vm.concat($crate::__args!($($piece)*)) };
    ($text:expr $(,)?) => { $crate::__readable::Text::literal(&$text) };
}

/// A string with the value of each of its `<<…>>`, where the game can turn those off.
#[macro_export]
#[doc(hidden)]
macro_rules! __subst {
    ($vm:ident, $text:literal, $($value:tt)*) => {
        match $vm.get(DISABLESUBEX).0 {
            0 => $vm.substitute($text, $crate::__args!($($value)*)),
            _ => Ok($crate::__text!($text)),
        }
    };
}

/// `+=` on a string in a Rust variable, which the pieces may read.
#[macro_export]
#[doc(hidden)]
macro_rules! __append {
    ($vm:ident, $text:expr, $($piece:tt)*) => {
        match $crate::__args!($($piece)*) {
            pieces => $vm.append($text, pieces),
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
        $vm.$all($crate::__args!($($piece,)+ $($end)?))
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
    __act as act, __append as append, __args as args, __say as say, __sayln as sayln, __stat as stat,
    __statln as statln, __subst as subst, __text as text,
};
