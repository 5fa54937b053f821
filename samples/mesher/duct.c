/* Writes duct.cgns with the CGNS C library, as a mesher leaves a file: named boundaries and no physics.
 * cc duct.c -lcgns -lm -o duct && ./duct */
#include <cgnslib.h>
#include <math.h>

enum { NI = 13, NJ = 5, NK = 5, POINTS = NI * NJ * NK, CELLS = (NI - 1) * (NJ - 1) * (NK - 1) };

static int file, base, zone, id;
static cgsize_t next = 1, nodes[8 * CELLS], *end = nodes;

static cgsize_t at(int i, int j, int k) { return 1 + i + NI * (j + NJ * k); }

static void add(cgsize_t a, cgsize_t b, cgsize_t c, cgsize_t d) { *end++ = a, *end++ = b, *end++ = c, *end++ = d; }

/* Writes the quads gathered so far as one section, one BC and one family. */
static void boundary(const char *name) {
    cgsize_t range[2] = {next, next + (end - nodes) / 4 - 1};
    cg_section_write(file, base, zone, name, CGNS_ENUMV(QUAD_4), range[0], range[1], 0, nodes, &id);
    cg_boco_write(file, base, zone, name, CGNS_ENUMV(FamilySpecified), CGNS_ENUMV(PointRange), 2, range, &id);
    cg_boco_gridlocation_write(file, base, zone, id, CGNS_ENUMV(FaceCenter));
    cg_goto(file, base, "Zone_t", zone, "ZoneBC_t", 1, "BC_t", id, "end");
    cg_famname_write(name);
    cg_family_write(file, base, name, &id);
    cg_fambc_write(file, base, id, "FamBC", CGNS_ENUMV(BCTypeUserDefined), &id);
    next = range[1] + 1, end = nodes;
}

int main(void) {
    static double x[POINTS], y[POINTS], z[POINTS];
    cgsize_t size[3] = {POINTS, CELLS, 0};
    cg_set_file_type(CG_FILE_HDF5);
    if (cg_open("duct.cgns", CG_MODE_WRITE, &file)) cg_error_exit();
    cg_base_write(file, "Base", 3, 3, &base);
    cg_zone_write(file, base, "fluid", size, CGNS_ENUMV(Unstructured), &zone);
    for (int p = 0; p < POINTS; p++) {
        x[p] = p % NI / (NI - 1.0);
        double width = 0.25 + 0.05 * cos(2 * M_PI * x[p]);
        y[p] = width * (p / NI % NJ / (NJ - 1.0) - 0.5);
        z[p] = width * (p / NI / NJ / (NK - 1.0) - 0.5);
    }
    cg_coord_write(file, base, zone, CGNS_ENUMV(RealDouble), "CoordinateX", x, &id);
    cg_coord_write(file, base, zone, CGNS_ENUMV(RealDouble), "CoordinateY", y, &id);
    cg_coord_write(file, base, zone, CGNS_ENUMV(RealDouble), "CoordinateZ", z, &id);

    for (int k = 0; k < NK - 1; k++)
        for (int j = 0; j < NJ - 1; j++)
            for (int i = 0; i < NI - 1; i++)
                for (int up = k; up <= k + 1; up++)
                    add(at(i, j, up), at(i + 1, j, up), at(i + 1, j + 1, up), at(i, j + 1, up));
    cg_section_write(file, base, zone, "cells", CGNS_ENUMV(HEXA_8), 1, CELLS, 0, nodes, &id);
    next = CELLS + 1, end = nodes;

    for (int i = 0; i < NI; i += NI - 1) {
        for (int k = 0; k < NK - 1; k++)
            for (int j = 0; j < NJ - 1; j++) add(at(i, j, k), at(i, j + 1, k), at(i, j + 1, k + 1), at(i, j, k + 1));
        boundary(i ? "outlet" : "inlet");
    }
    for (int i = 0; i < NI - 1; i++) {
        for (int j = 0; j < NJ; j += NJ - 1)
            for (int k = 0; k < NK - 1; k++) add(at(i, j, k), at(i + 1, j, k), at(i + 1, j, k + 1), at(i, j, k + 1));
        for (int k = 0; k < NK; k += NK - 1)
            for (int j = 0; j < NJ - 1; j++) add(at(i, j, k), at(i + 1, j, k), at(i + 1, j + 1, k), at(i, j + 1, k));
    }
    boundary("walls");
    return cg_close(file);
}
