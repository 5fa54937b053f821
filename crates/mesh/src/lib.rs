//! Grid files and grid geometry for boco.
