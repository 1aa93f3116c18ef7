use devs_core::prelude::*;

fn main() {
    #[derive(Model)]
    #[input(item: T)]
    struct Store<T: Message>(Vec<T>);

    #[atomic]
    impl<T: Message> Store<T> {}
    //~^ the input port `item` of `Store` has no handler
}
