//! A step-through debugger for recursive block matrix inversion and LU.

mod block;
mod ring;
