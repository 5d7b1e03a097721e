package dev.bpftwin.kerneltests.tables;

import java.util.function.Consumer;

/** The grids of tiny programs, each with how thin a sample of it a usual run takes. */
enum Grid {
    HELPERS(25),
    HELPER_ARGUMENTS(15),
    MAPS(10),
    KFUNCS(30),
    KFUNC_ARGUMENTS(20),
    CONTEXTS(30),
    SOCKETS(5),
    STRUCTS(25),
    HOOKS(10),
    RETURNS(2);

    final int oneIn;

    Grid(int oneIn) {
        this.oneIn = oneIn;
    }

    void run(Twins twins) {
        Consumer<Twins> grid = switch (this) {
            case HELPERS -> CallGrids::helpers;
            case HELPER_ARGUMENTS -> CallGrids::helperArguments;
            case MAPS -> CallGrids::maps;
            case KFUNCS -> CallGrids::kfuncs;
            case KFUNC_ARGUMENTS -> CallGrids::kfuncArguments;
            case CONTEXTS -> AccessGrids::contexts;
            case SOCKETS -> AccessGrids::sockets;
            case STRUCTS -> AccessGrids::structs;
            case HOOKS -> AccessGrids::hooks;
            case RETURNS -> AccessGrids::returns;
        };
        grid.accept(twins);
    }
}
