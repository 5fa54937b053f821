//! A minimal deck: every row that the solver needs, but for the free stream and the segments.

use boco_model::Side;

use crate::deck::{Control, Counts, Flow, Options, directions, face_name, letter};
use crate::rows::{self, integers, words};

const OTHER_FILES: &str = "plot3dg.bin plot3dq.bin cfl3d.out cfl3d.res cfl3d.turres cfl3d.blomax cfl3d.out15 \
    cfl3d.prout cfl3d.out20 ovrlp.bin patch.bin restart.bin";

/// The plane of a 2-D grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plane {
    XZ,
    XY,
}

#[derive(Default)]
struct Lines(String);

impl Lines {
    fn line(&mut self, line: &str) {
        self.0.extend([line, "\n"]);
    }

    fn table(&mut self, heading: &str, rows: impl IntoIterator<Item = String>) {
        self.line(&words(heading.split(' ')));
        rows.into_iter().for_each(|row| self.line(&row));
    }

    fn same(&mut self, heading: &str, count: usize, row: &str) {
        self.table(heading, vec![words(row.split(' ')); count]);
    }
}

/// `model` is IVISC; 0 for an inviscid case.
pub fn text(grid_file: &str, sizes: &[[i64; 3]], plane: Option<Plane>, model: i64) -> String {
    let (mut deck, grids) = (Lines::default(), sizes.len());
    ["FILES:", grid_file].into_iter().chain(OTHER_FILES.split(' ')).for_each(|name| deck.line(name));
    deck.line("Written by boco");
    let flow = Flow { ialph: (plane == Some(Plane::XY)).into(), ..Flow::default() };
    deck.table("XMACH ALPHA BETA REUE TINF IALPH IHSTRY", [rows::flow(flow)]);
    deck.same("SREF CREF BREF XMC YMC ZMC", 1, "1.0 1.0 1.0 0.0 0.0 0.0");
    deck.same("DT IREST IFLAGTS FMAX IUNST CFLTAU", 1, "-1.0 0 0 1.0 0 5.0");
    let control = Control {
        ngrid: -(grids as i64),
        output: [0, 0, 1000, 0],
        i2d: plane.is_some().into(),
        time: [1, 1],
    };
    deck.table("NGRID NPLOT3D NPRINT NWREST ICHK I2D NTSTEP ITA", [rows::control(control)]);
    let options = |size: &[i64; 3]| {
        let viscous = size.map(|count| if count > 2 { model } else { 0 });
        rows::options(Options { forces: 333, viscous, ..Options::default() })
    };
    deck.table("NCG IEM IADVANCE IFORCE IVISC(I) IVISC(J) IVISC(K)", sizes.iter().map(options));
    deck.table("IDIM JDIM KDIM", sizes.iter().copied().map(integers));
    deck.same("ILAMLO ILAMHI JLAMLO JLAMHI KLAMLO KLAMHI", grids, "0 0 0 0 0 0");
    deck.same("INEWG IGRIDC IS JS KS IE JE KE", grids, "0 0 0 0 0 0 0 0");
    deck.same("IDIAG(I) IDIAG(J) IDIAG(K) IFLIM(I) IFLIM(J) IFLIM(K)", grids, "1 1 1 3 3 3");
    deck.same("IFDS(I) IFDS(J) IFDS(K) RKAP0(I) RKAP0(J) RKAP0(K)", grids, "1 1 1 0.3333 0.3333 0.3333");
    let counts = (0..grids).map(|grid| rows::counts(grid, Counts::default()));
    deck.table("GRID NBCI0 NBCIDIM NBCJ0 NBCJDIM NBCK0 NBCKDIM IOVRLP", counts);
    for side in Side::all(3) {
        let [a, b] = directions(side).map(letter);
        let fields = format!("SEGMENT BCTYPE {a}STA {a}END {b}STA {b}END NDATA");
        deck.line(&format!("{:<6}GRID{}", face_name(side) + ":", words(fields.split(' '))));
    }
    deck.same("MSEQ MGFLAG ICONSF MTT NGAM", 1, "1 0 0 0 2");
    let smoothing = "ISSC EPSSSC(1) EPSSSC(2) EPSSSC(3) ISSR EPSSSR(1) EPSSSR(2) EPSSSR(3)";
    deck.same(smoothing, 1, "0 0.3 0.3 0.3 0 0.3 0.3 0.3");
    deck.same("NCYC MGLEVG NEMGL NITFO", 1, "1000 1 0 0");
    deck.same("MIT1", 1, "1");
    deck.line("1-1 BLOCKING DATA:");
    deck.same("NBLI", 1, "0");
    (0..2).for_each(|_| deck.table("NUMBER GRID ISTA JSTA KSTA IEND JEND KEND ISVA1 ISVA2", []));
    deck.line("PATCH SURFACE DATA:");
    deck.same("NINTER", 1, "0");
    let output = "GRID IPTYPE ISTA IEND IINC JSTA JEND JINC KSTA KEND KINC";
    deck.line("PLOT3D OUTPUT:");
    deck.table(output, []);
    deck.same("MOVIE", 1, "0");
    deck.line("PRINT OUT:");
    deck.table(output, []);
    deck.line("CONTROL SURFACES:");
    deck.same("NCS", 1, "0");
    deck.table("GRID ISTA IEND JSTA JEND KSTA KEND IWALL INORM", []);
    deck.0
}
