package dev.bpftwin.suite.grids;

import dev.bpftwin.insn.Helper;
import dev.bpftwin.suite.Case;
import dev.bpftwin.witnesses.internal.script.Caller;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;

/** The grids of tiny programs, each with how thin a sample of it a usual run takes. */
public enum Grid {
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

    private final int oneIn;

    Grid(int oneIn) {
        this.oneIn = oneIn;
    }

    /** Returns the samples that are recorded. {@link #STRUCTS} reads more of a struct than a record knows. */
    public static List<Case> cases() {
        List<Case> cases = new ArrayList<>();
        for (Grid grid : values()) {
            if (grid != STRUCTS) {
                cases.add(grid.sample(Caller.ROOT));
            }
        }
        cases.add(HELPERS.sample(Caller.NETWORK));
        cases.add(CONTEXTS.sample(Caller.NETWORK));
        return cases;
    }

    /** Returns the part of {@link #HELPERS} that calls some of them, from every site. */
    public static Case callsOf(Set<Helper> helpers) {
        return new Case("grids/some helpers", Caller.ROOT, true, session -> {
            Bench bench = new Bench(session, 1);
            for (Site site : bench.sites()) {
                helpers.forEach(helper -> bench.load(site, helper.functionName(), Code.call(helper.number())));
            }
        });
    }

    public Case sample(Caller caller) {
        return of(caller, oneIn);
    }

    public Case whole(Caller caller) {
        return of(caller, 1);
    }

    private Case of(Caller caller, int thinness) {
        String name = "grids/" + this + (caller == Caller.ROOT ? "" : "+" + caller);
        return new Case(name.toLowerCase(Locale.ROOT), caller, true, session -> run(new Bench(session, thinness)));
    }

    private void run(Bench bench) {
        Consumer<Bench> grid = switch (this) {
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
        grid.accept(bench);
    }
}
