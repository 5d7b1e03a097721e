package dev.bpftwin.bridge.internal;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.NullMarked;

/** System calls through the Foreign Function API, with errno captured in the call itself. */
@NullMarked
@SuppressWarnings("restricted")
final class FfmBackend implements Backend {
    private static final MemoryLayout STATE = Linker.Option.captureStateLayout();
    private static final long ERRNO = STATE.byteOffset(MemoryLayout.PathElement.groupElement("errno"));
    private static final ThreadLocal<MemorySegment> CAPTURED =
            ThreadLocal.withInitial(() -> Arena.ofAuto().allocate(STATE));
    private static final MethodHandle SYSCALL = link(6);

    /** Apart, so that it is linked only if it is used. */
    private static final class Brief {
        static final MethodHandle SYSCALL = linkBrief();

        /** A critical call saves the thread's trip out of Java. Before Java 24 it cannot capture errno. */
        private static MethodHandle linkBrief() {
            try {
                return link(3, Linker.Option.critical(false));
            } catch (IllegalArgumentException e) {
                return link(3);
            }
        }
    }

    private static MethodHandle link(int arguments, Linker.Option... extra) {
        List<Linker.Option> options = new ArrayList<>(List.of(extra));
        options.add(Linker.Option.firstVariadicArg(1));
        options.add(Linker.Option.captureCallState("errno"));
        MemoryLayout[] parameters =
                Collections.nCopies(1 + arguments, JAVA_LONG).toArray(new MemoryLayout[0]);
        Linker linker = Linker.nativeLinker();
        return linker.downcallHandle(
                linker.defaultLookup().find("syscall").orElseThrow(),
                FunctionDescriptor.of(JAVA_LONG, parameters),
                options.toArray(new Linker.Option[0]));
    }

    @Override
    public long syscall(long number, long a, long b, long c, long d, long e, long f) {
        MemorySegment state = CAPTURED.get();
        try {
            long result = (long) SYSCALL.invokeExact(state, number, a, b, c, d, e, f);
            return result == -1 ? -state.get(JAVA_INT, ERRNO) : result;
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public LongSupplier prepareBrief(long number, long a, long b, long c, long spare) {
        MemorySegment state = MemorySegment.ofAddress(spare).reinterpret(STATE.byteSize());
        return () -> {
            try {
                long result = (long) Brief.SYSCALL.invokeExact(state, number, a, b, c);
                return result == -1 ? -state.get(JAVA_INT, ERRNO) : result;
            } catch (Throwable thrown) {
                throw unchecked(thrown);
            }
        };
    }

    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException e ? e : new IllegalStateException("a downcall threw", thrown);
    }

    @Override
    public ByteBuffer view(long address, int size) {
        return MemorySegment.ofAddress(address).reinterpret(size).asByteBuffer();
    }
}
