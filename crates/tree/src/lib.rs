//! CGNS nodes on disk, in HDF5 and ADF, for boco.
