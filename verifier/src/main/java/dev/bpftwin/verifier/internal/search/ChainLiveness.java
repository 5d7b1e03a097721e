package dev.bpftwin.verifier.internal.search;

import dev.bpftwin.verifier.internal.code.Instructions;
import dev.bpftwin.verifier.internal.code.LiveRegisters;
import dev.bpftwin.verifier.internal.state.Frame;
import dev.bpftwin.verifier.internal.state.State;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Liveness by parent chains: a read marks its place in each checkpoint, back to the write that it sees. Predicts
 * {@code mark_reg_read}, {@code propagate_liveness} and {@code clean_live_states}.
 */
final class ChainLiveness implements Liveness {
    private static final int READ_HALF = 1;
    private static final int READ_WHOLE = 2;
    private static final int READ = READ_HALF | READ_WHOLE;
    private static final int WRITTEN = 4;
    private static final int FIRST_CALLEE_SAVED = Instructions.LAST_ARGUMENT + 1;
    private static final String[] SUFFIXES = {"", "_r", "_r", "_r", "_w", "_rw", "_rw", "_rw"};

    private final Counters counters;

    /** Where the kernel works them out beforehand, only these can matter. */
    private final @Nullable LiveRegisters liveRegisters;

    ChainLiveness(Counters counters, @Nullable LiveRegisters liveRegisters) {
        this.liveRegisters = liveRegisters;
        this.counters = counters;
    }

    /** One place of one checkpoint, or of the running state. */
    private static final class Mark {
        static final Mark FRESH = new Mark(0, null);

        final @Nullable Mark parent;
        int flags;

        Mark(int flags, @Nullable Mark parent) {
            this.flags = flags;
            this.parent = parent;
        }
    }

    /** The marks of a running frame are never changed, only replaced, so that branches can share them. */
    private static final class Marks implements Frame.Notes {
        Mark[] places;

        Marks(Mark[] places) {
            this.places = places;
        }

        Mark get(int place) {
            return place < places.length ? places[place] : Mark.FRESH;
        }

        void set(int place, Mark mark) {
            int had = places.length;
            if (place >= had) {
                places = Arrays.copyOf(places, Math.max(place + 1, Frame.FIRST_SLOT));
                Arrays.fill(places, had, places.length, Mark.FRESH);
            }
            places[place] = mark;
        }

        @Override
        public Marks copy() {
            return new Marks(places.clone());
        }

        @Override
        public String suffix(int place) {
            return SUFFIXES[get(place).flags];
        }
    }

    private static Marks marks(Frame frame) {
        if (frame.notes() instanceof Marks marks) {
            return marks;
        }
        Marks marks = new Marks(new Mark[0]);
        frame.attach(marks);
        return marks;
    }

    @Override
    public void read(Frame frame, int place, boolean whole) {
        markParents(marks(frame).get(place), whole ? READ_WHOLE : READ_HALF, 0);
    }

    private void markParents(Mark from, int read, int alreadyWalked) {
        int walked = alreadyWalked;
        for (Mark child = from; (child.flags & WRITTEN) == 0 && child.parent != null; child = child.parent) {
            if ((child.parent.flags & READ) >= read) {
                break;
            }
            child.parent.flags = (child.parent.flags & WRITTEN) | read;
            walked++;
        }
        counters.longestMarkReadWalk = Math.max(counters.longestMarkReadWalk, walked);
    }

    @Override
    public void written(Frame frame, int place) {
        Marks marks = marks(frame);
        Mark mark = marks.get(place);
        if ((mark.flags & WRITTEN) == 0) {
            marks.set(place, new Mark(WRITTEN, mark.parent));
        }
    }

    @Override
    public void moved(Frame from, int fromRegister, Frame to, int toRegister) {
        marks(to).set(toRegister, marks(from).get(fromRegister));
    }

    @Override
    public void stateSaved(State saved, State current) {
        for (int depth = 0; depth <= saved.depth(); depth++) {
            Marks running = marks(current.frame(depth));
            Mark[] own = new Mark[saved.frame(depth).places()];
            Mark[] next = new Mark[own.length];
            for (int place = 0; place < own.length; place++) {
                Mark mark = running.get(place);
                own[place] = new Mark(mark.flags, mark.parent);
                next[place] = new Mark(0, isTracked(saved, depth, place) ? own[place] : mark.parent);
            }
            saved.frame(depth).attach(new Marks(own));
            running.places = next;
        }
    }

    /** A caller's scratch registers are dead during the call, and the frame pointer never changes. */
    private static boolean isTracked(State state, int depth, int place) {
        return place != Instructions.FRAME_POINTER && (depth == state.depth() || place >= FIRST_CALLEE_SAVED);
    }

    @Override
    public int propagate(State saved, State current) {
        int reads = 0;
        for (int depth = 0; depth <= saved.depth(); depth++) {
            Marks old = marks(saved.frame(depth));
            Marks running = marks(current.frame(depth));
            int places =
                    Math.min(saved.frame(depth).places(), current.frame(depth).places());
            for (int place = 0; place < places; place++) {
                int read = old.get(place).flags & READ;
                if (read != 0 && isTracked(saved, depth, place)) {
                    markParents(running.get(place), read, 1);
                    reads += read;
                }
            }
        }
        return reads;
    }

    @Override
    public int registersToCompare(Path saved, int depth, boolean strictly) {
        int live = liveRegisters == null ? -1 : liveRegisters.before(saved.state.position(depth, saved.index));
        if (strictly) {
            return live;
        }
        int registers = 0;
        for (int register = 0; register < Instructions.FRAME_POINTER; register++) {
            registers |= mayBeRead(saved.state.frame(depth), register) ? 1 << register : 0;
        }
        return registers & live;
    }

    @Override
    public boolean mayBeRead(Frame saved, int place) {
        return (marks(saved).get(place).flags & READ) != 0;
    }

    @Override
    public void clean(Path saved) {
        for (int depth = 0; depth <= saved.state.depth(); depth++) {
            Frame frame = saved.state.frame(depth);
            for (int place = 0; place < frame.places(); place++) {
                if (place != Instructions.FRAME_POINTER && !mayBeRead(frame, place)) {
                    frame.clear(place);
                }
            }
        }
    }
}
