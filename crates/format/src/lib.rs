//! What a boco converter implements and uses.
