/* The parts of the CGNS standard that no public file has, written and read by the CGNS C library.
 *
 *   cgns_sids hdf5|adf FILE    writes a small structured case that has them, with a solution and a history
 *   cgns_sids read FILE        prints what the library finds of them in the first base, a line for each fact
 *
 * Library 3.4 has no calls for nested families, so those go through its node interface. */
#include <cgns_io.h>
#include <cgnslib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TRY(call) do { if (call) { fprintf(stderr, "line %d: %s\n", __LINE__, cg_get_error()); exit(1); } } while (0)
#define E(word) CGNS_ENUMV(word)

static int file, io, id;

static void scalar(const char *name, double value) {
    cgsize_t one = 1;
    TRY(cg_array_write(name, E(RealDouble), 1, &one, &value));
}

static double add_node(double parent, const char *name, const char *label, const char *text) {
    cgsize_t length = text ? (cgsize_t)strlen(text) : 0;
    double node;
    TRY(cgio_new_node(io, parent, name, label, text ? "C1" : "MT", text ? 1 : 0, &length, text, &node));
    return node;
}

static void write_families(void) {
    int inlet, wing, geometry;
    float rate[3] = {0, 0, 10.5f}, center[3] = {1, 2, 3};
    TRY(cg_family_write(file, 1, "inlet", &inlet));
    TRY(cg_fambc_write(file, 1, inlet, "FamilyBC", E(BCInflowSubsonic), &id));
    TRY(cg_gopath(file, "/Base/inlet/FamilyBC"));
    TRY(cg_bcdataset_write("totals", E(BCInflowSubsonic), E(Dirichlet)));
    TRY(cg_gopath(file, "/Base/inlet/FamilyBC/totals/DirichletData"));
    scalar("PressureStagnation", 104190);
    scalar("TemperatureStagnation", 302.4);
    TRY(cg_family_write(file, 1, "wing", &wing));
    TRY(cg_fambc_write(file, 1, wing, "FamilyBC", E(BCWallInviscid), &id));
    TRY(cg_family_name_write(file, 1, wing, "FamilyParent", "inlet"));
    TRY(cg_geo_write(file, 1, wing, "surface", "wing.igs", "IGES", &geometry));
    TRY(cg_part_write(file, 1, wing, geometry, "upper", &id));
    TRY(cg_gopath(file, "/Base/wing"));
    TRY(cg_rotating_write(rate, center));
    TRY(cg_ordinal_write(7));

    double root, parent;
    TRY(cg_root_id(file, &root));
    TRY(cgio_get_node_id(io, root, "/Base/wing", &parent));
    add_node(add_node(parent, "flap", "Family_t", NULL), "FamilyBC", "FamilyBC_t", "BCWallViscousHeatFlux");
}

static int add_bc(const char *name, CGNS_ENUMT(BCType_t) type, int axis, int index, const char *family) {
    cgsize_t range[6] = {1, 1, 1, 3, 3, 3};
    int bc;
    range[axis] = range[3 + axis] = index;
    TRY(cg_boco_write(file, 1, 1, name, type, E(PointRange), 2, range, &bc));
    TRY(cg_goto(file, 1, "Zone_t", 1, "ZoneBC_t", 1, "BC_t", bc, "end"));
    if (family) TRY(cg_famname_write(family));
    return bc;
}

static void write_bcs(void) {
    int normal[3] = {0, 1, 0}, transform[3] = {1, 2, 3}, set, join;
    double normals[27] = {0}, temperatures[9] = {1, 2, 3, 4, 5, 6, 7, 8, 9}, conversion[2] = {10, 280};
    float center[3] = {0}, angle[3] = {0}, shift[3] = {0, 0, 2}, back[3] = {0, 0, -2};
    cgsize_t nine = 9, low[6] = {1, 1, 1, 3, 3, 1}, high[6] = {1, 1, 3, 3, 3, 3};
    add_bc("in", E(FamilySpecified), 0, 1, "inlet");
    int out = add_bc("out", E(BCOutflowSubsonic), 0, 3, NULL);
    TRY(cg_bc_area_write(file, 1, 1, out, E(BleedArea), 4.5f, "the bleed"));
    TRY(cg_dataset_write(file, 1, 1, out, "back", E(BCOutflowSubsonic), &set));
    TRY(cg_bcdata_write(file, 1, 1, out, set, E(Dirichlet)));
    TRY(cg_gopath(file, "/Base/block/ZoneBC/out/back/DirichletData"));
    scalar("Pressure", 101325);

    int wall = add_bc("wall", E(BCWallViscousIsothermal), 1, 1, NULL);
    TRY(cg_multifam_write("also", "wing"));
    for (int i = 0; i < 9; i++) normals[3 * i + 1] = 1;
    TRY(cg_boco_normal_write(file, 1, 1, wall, normal, 1, E(RealDouble), normals));
    TRY(cg_bc_wallfunction_write(file, 1, 1, wall, E(Generic)));
    TRY(cg_dataset_write(file, 1, 1, wall, "hot", E(BCWallViscousIsothermal), &set));
    TRY(cg_bcdata_write(file, 1, 1, wall, set, E(Dirichlet)));
    TRY(cg_gopath(file, "/Base/block/ZoneBC/wall/hot/DirichletData"));
    TRY(cg_array_write("Temperature", E(RealDouble), 1, &nine, temperatures));
    TRY(cg_gorel(file, "Temperature", 0, "end"));
    TRY(cg_dataclass_write(E(NormalizedByDimensional)));
    TRY(cg_conversion_write(E(RealDouble), conversion));
    add_bc("top", E(FamilySpecified), 1, 3, "/Base/wing/flap");

    TRY(cg_1to1_write(file, 1, 1, "low", "block", low, high, transform, &join));
    TRY(cg_1to1_periodic_write(file, 1, 1, join, center, angle, shift));
    TRY(cg_1to1_write(file, 1, 1, "high", "block", high, low, transform, &join));
    TRY(cg_1to1_periodic_write(file, 1, 1, join, center, angle, back));
}

/* All that is no BC, which an edit must leave as it is. */
static void write_the_rest(void) {
    double values[27];
    cgsize_t cube[3] = {3, 3, 3}, steps = 4;
    const char *axes[] = {"CoordinateX", "CoordinateY", "CoordinateZ"};
    for (int axis = 0, stride = 1; axis < 3; axis++, stride *= 3) {
        for (int i = 0; i < 27; i++) values[i] = i / stride % 3;
        TRY(cg_coord_write(file, 1, 1, E(RealDouble), axes[axis], values, &id));
    }
    TRY(cg_sol_write(file, 1, 1, "Flow", E(Vertex), &id));
    TRY(cg_field_write(file, 1, 1, id, E(RealDouble), "Density", values, &id));
    TRY(cg_discrete_write(file, 1, 1, "Discrete", &id));
    TRY(cg_gopath(file, "/Base/block/Discrete"));
    TRY(cg_array_write("Volume", E(RealDouble), 3, cube, values));
    TRY(cg_gopath(file, "/Base/block"));
    TRY(cg_link_write("Start", "", "/Base/block/Flow"));
    TRY(cg_gopath(file, "/Base"));
    TRY(cg_convergence_write(4, "norms"));
    TRY(cg_integral_write("Forces"));
    TRY(cg_gopath(file, "/Base/GlobalConvergenceHistory"));
    TRY(cg_array_write("RSDMassRMS", E(RealDouble), 1, &steps, values));
    TRY(cg_gopath(file, "/Base/Forces"));
    scalar("CoefLift", 0.5);
}

static void write_file(void) {
    cgsize_t size[9] = {3, 3, 3, 2, 2, 2, 0, 0, 0};
    float gravity[3] = {0, 0, -9.75f};
    TRY(cg_base_write(file, "Base", 3, 3, &id));
    TRY(cg_gravity_write(file, 1, gravity));
    TRY(cg_gopath(file, "/Base"));
    TRY(cg_dataclass_write(E(Dimensional)));
    TRY(cg_units_write(E(Kilogram), E(Meter), E(Second), E(Kelvin), E(Radian)));
    TRY(cg_state_write("sea level"));
    TRY(cg_gopath(file, "/Base/ReferenceState"));
    scalar("Pressure", 101325);
    scalar("Temperature", 288.15);
    TRY(cg_zone_write(file, 1, "block", size, E(Structured), &id));
    write_the_rest();
    write_families();
    write_bcs();
}

static void print_vector(const char *what, const float *v) {
    printf("%s %g %g %g\n", what, v[0], v[1], v[2]);
}

static void print_nested(const char *path) {
    double root, node, child;
    int count, one;
    TRY(cg_root_id(file, &root));
    TRY(cgio_get_node_id(io, root, path, &node));
    TRY(cgio_number_children(io, node, &count));
    for (int i = 1; i <= count; i++) {
        char name[33], label[33], below[700], word[33] = "";
        TRY(cgio_children_ids(io, node, i, 1, &one, &child));
        TRY(cgio_get_name(io, child, name));
        TRY(cgio_get_label(io, child, label));
        snprintf(below, sizeof below, "%s/%s", path, name);
        if (!strcmp(label, "Family_t")) print_nested(below);
        if (strcmp(label, "FamilyBC_t")) continue;
        TRY(cgio_read_all_data_type(io, child, "C1", word));
        printf("condition %s %s\n", path, word);
    }
}

static void print_family(int f) {
    char name[33], other[33], family[700], format[33], *cad;
    int has_bc, geometries, count;
    float rate[3], center[3];
    TRY(cg_family_read(file, 1, f, name, &has_bc, &geometries));
    for (int g = 1; g <= geometries; g++) {
        TRY(cg_geo_read(file, 1, f, g, other, &cad, format, &count));
        printf("geometry %s %s %s %s\n", name, other, cad, format);
        for (int p = 1; p <= count; p++) {
            TRY(cg_part_read(file, 1, f, g, p, other));
            printf("entity %s\n", other);
        }
    }
    TRY(cg_nfamily_names(file, 1, f, &count));
    for (int n = 1; n <= count; n++) {
        TRY(cg_family_name_read(file, 1, f, n, other, family));
        printf("related %s %s %s\n", name, other, family);
    }
    TRY(cg_goto(file, 1, "Family_t", f, "end"));
    if (!cg_ordinal_read(&count)) printf("ordinal %s %d\n", name, count);
    if (!cg_rotating_read(rate, center)) print_vector("rate", rate), print_vector("center", center);
}

static void print_bc(int c) {
    char name[33], other[33], family[700];
    CGNS_ENUMT(BCType_t) type; CGNS_ENUMT(PointSetType_t) set; CGNS_ENUMT(DataType_t) real;
    CGNS_ENUMT(WallFunctionType_t) function; CGNS_ENUMT(AreaType_t) kind;
    cgsize_t points, normals; int normal[3] = {0}, count; float area;
    TRY(cg_boco_info(file, 1, 1, c, name, &type, &set, &points, normal, &normals, &real, &count));
    if (normals) printf("normal %s %d %d %d, %ld values\n", name, normal[0], normal[1], normal[2], (long)normals);
    if (!cg_bc_wallfunction_read(file, 1, 1, c, &function)) printf("wall function %s %s\n", name, WallFunctionTypeName[function]);
    if (!cg_bc_area_read(file, 1, 1, c, &kind, &area, other)) printf("area %s %s %g %.9s\n", name, AreaTypeName[kind], area, other);
    TRY(cg_goto(file, 1, "Zone_t", 1, "ZoneBC_t", 1, "BC_t", c, "end"));
    TRY(cg_nmultifam(&count));
    for (int n = 1; n <= count; n++) {
        TRY(cg_multifam_read(n, other, family));
        printf("additional %s %s %s\n", name, other, family);
    }
}

static void read_file(void) {
    float a[3], b[3], c[3];
    int count;
    if (!cg_gravity_read(file, 1, a)) print_vector("gravity", a);
    print_nested("/Base");
    TRY(cg_nfamilies(file, 1, &count));
    for (int f = 1; f <= count; f++) print_family(f);
    TRY(cg_nbocos(file, 1, 1, &count));
    for (int bc = 1; bc <= count; bc++) print_bc(bc);
    TRY(cg_n1to1(file, 1, 1, &count));
    for (int j = 1; j <= count; j++)
        if (!cg_1to1_periodic_read(file, 1, 1, j, a, b, c)) print_vector("translation", c);
}

int main(int argc, char **argv) {
    if (argc != 3) { fprintf(stderr, "usage: cgns_sids hdf5|adf|read FILE\n"); return 2; }
    const int reads = !strcmp(argv[1], "read");
    if (!reads) TRY(cg_set_file_type(strcmp(argv[1], "adf") ? CG_FILE_HDF5 : CG_FILE_ADF));
    TRY(cg_open(argv[2], reads ? CG_MODE_READ : CG_MODE_WRITE, &file));
    TRY(cg_get_cgio(file, &io));
    reads ? read_file() : write_file();
    return cg_close(file);
}
