//! Vecs within Vecs within a Vec, of unequal lengths, many of them empty.

use super::*;

under_both_formalisms! {
    coupled Row [] {
        inputs { a: u64, b: u64 }
        outputs { x: u64, y: u64 }
        components { cells: Vec<timeless::Node>, ends: Vec<bag::Node> }
        couplings {
            self.a -> cells[*].a;
            self.b -> ends[*].b;
            cells[i].x -> cells[i - 1].b if i > 0;
            cells[*].y -> ends[*].a;
            cells[i].x -> self.x if i == 0;
            ends[*].y -> self.y;
        }
    }
    coupled Sheet [] {
        inputs { a: u64, b: u64 }
        outputs { x: u64, y: u64 }
        components { rows: Vec<Row> }
        couplings {
            self.a -> rows[*].a;
            self.b -> rows[rows.len() - 1].b if !rows.is_empty();
            rows[i].x -> rows[j].b for j in 0..rows.len() if j != i;
            rows[*].x -> self.x;
            rows[*].y -> self.y;
        }
    }
    coupled Book [] {
        inputs { a: u64, b: u64 }
        outputs { x: u64, y: u64 }
        components { cover: Row, sheets: Vec<Sheet>, #[permit(unfed)] index: Vec<confluent::Node> }
        couplings {
            self.a -> sheets[*].a;
            self.b -> cover.a;
            cover.x -> sheets[*].b;
            sheets[i].x -> sheets[i + 1].a if i + 1 < sheets.len();
            sheets[*].y -> index[*].a;
            sheets[*].y -> self.y;
            index[*].x -> cover.b;
            index[*].y -> self.x;
        }
    }
    coupled Shelf [] {
        inputs { a: u64, b: u64 }
        outputs { x: u64, y: u64 }
        components { #[permit(unfed)] first: Row, books: Vec<Book>, #[permit(unfed)] last: Row }
        couplings {
            self.a -> first.a;
            self.a -> books[*].a;
            self.b -> books[*].b;
            first.y -> books[*].b;
            books[*].x -> last.a;
            books[*].y -> self.y;
            last.x -> self.x;
        }
    } select { [last, books]; [books[1], books[0]]; [books, first]; };

    fn row(lab: &mut Lab, rng: &mut Rng) -> (Row, Network) {
        let (cells, ends) = (lab.place_many(rng.usize(..4)), lab.place_many(rng.usize(..3)));
        let (row, mut net) = (Row { cells, ends }, Coupled::default());
        let cells = net.add_all(leaves(row.cells.len()));
        let ends = net.add_all(leaves(row.ends.len()));
        for cell in cells {
            net.link(Own(A), Child(cell, A));
            net.link(Child(cell, X), if cell > 0 { Child(cell - 1, B) } else { Own(X) });
            ends.clone().for_each(|end| net.link(Child(cell, Y), Child(end, A)));
        }
        for end in ends {
            net.link(Own(B), Child(end, B));
            net.link(Child(end, Y), Own(Y));
        }
        (row, Network::Coupled(net))
    }

    fn sheet(lab: &mut Lab, rng: &mut Rng) -> (Sheet, Network) {
        let (rows, wiring): (Vec<_>, Vec<_>) = (0..rng.usize(..4)).map(|_| row(lab, rng)).unzip();
        let mut net = Coupled::default();
        for row in net.add_all(wiring) {
            net.link(Own(A), Child(row, A));
            if row + 1 == rows.len() {
                net.link(Own(B), Child(row, B));
            }
            for other in (0..rows.len()).filter(|&other| other != row) {
                net.link(Child(row, X), Child(other, B));
            }
            net.link(Child(row, X), Own(X));
            net.link(Child(row, Y), Own(Y));
        }
        (Sheet { rows }, Network::Coupled(net))
    }

    fn book(lab: &mut Lab, rng: &mut Rng) -> (Book, Network) {
        let (cover, cover_wiring) = row(lab, rng);
        let (sheets, wiring): (_, Vec<_>) = (0..rng.usize(..5)).map(|_| sheet(lab, rng)).unzip();
        let book = Book { cover, sheets, index: lab.place_many(rng.usize(..3)) };
        let mut net = Coupled::default();
        let (cover, sheets) = (net.add(cover_wiring), net.add_all(wiring));
        let index = net.add_all(leaves(book.index.len()));
        net.link(Own(B), Child(cover, A));
        for sheet in sheets.clone() {
            net.link(Own(A), Child(sheet, A));
            net.link(Child(cover, X), Child(sheet, B));
            if sheet + 1 < sheets.end {
                net.link(Child(sheet, X), Child(sheet + 1, A));
            }
            index.clone().for_each(|entry| net.link(Child(sheet, Y), Child(entry, A)));
            net.link(Child(sheet, Y), Own(Y));
        }
        for entry in index {
            net.link(Child(entry, X), Child(cover, B));
            net.link(Child(entry, Y), Own(X));
        }
        (book, Network::Coupled(net))
    }

    fn shelf(lab: &mut Lab, rng: &mut Rng) -> (Shelf, Network) {
        let (first, first_wiring) = row(lab, rng);
        let (books, wiring): (_, Vec<_>) = (0..rng.usize(2..5)).map(|_| book(lab, rng)).unzip();
        let (last, last_wiring) = row(lab, rng);
        let (shelf, mut net) = (Shelf { first, books, last }, Coupled::default());
        let (first, books) = (net.add(first_wiring), net.add_all(wiring));
        let last = net.add(last_wiring);
        net.link(Own(A), Child(first, A));
        net.link(Child(last, X), Own(X));
        for book in books.clone() {
            net.link(Own(A), Child(book, A));
            net.link(Own(B), Child(book, B));
            net.link(Child(first, Y), Child(book, B));
            net.link(Child(book, X), Child(last, A));
            net.link(Child(book, Y), Own(Y));
        }
        net.rule([only(last), books.clone()]);
        net.rule([only(books.start + 1), only(books.start)]);
        net.rule([books, only(first)]);
        (shelf, Network::Coupled(net))
    }

    #[test]
    fn three_levels() {
        trial::check(FORMALISM, 40, book);
    }

    #[test]
    fn four_levels_with_select_rules() {
        trial::check(FORMALISM, 16, shelf);
    }
}
