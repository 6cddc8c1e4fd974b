//! The names that listings bind, spelled as users type them.

// A listing reads like the paper only if `t1` and `Ai` keep their case.
#![allow(non_upper_case_globals)]

use crate::machine::Name;

macro_rules! names {
    ($($name:ident)*) => { $(pub const $name: Name = Name(stringify!($name));)* };
}

names!(M A B C D Mp Ma G Mi Mpi Ai Bi Ci Di Gi S Si SA SB SC SD SAi SBi SCi SDi);
names!(t1 t2 t3 t4 t5 t6 t7 t8 t9 t10 t11 t12 m1 m2 m3 m4 m5 m6 m7 p1 p2 p3 p4);
names!(P L U Q E r P1 L1 U1 Q1 E1 r1 P2 L2 U2 Q2 E2 r2 L3 E3 U3 L4 E4 U4 Li Ui L1i U1i L2i U2i);
names!(B1 C1 K V W N left right X Y Z X11 X12 X21 X22 Y11 Y12 Y21 Y22 Z11 Z12 Z21 Z22);
