package dev.bpftwin.matrix.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.insn.Assembler;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.matrix.Answer;
import dev.bpftwin.matrix.Result;
import dev.bpftwin.matrix.Target;
import dev.bpftwin.matrix.TargetOptions;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.internal.input.Assemblies;
import dev.bpftwin.verifier.ModelKernel;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SessionTest {
    private static final ObjectSpec OBJECT = Assemblies.toSpec("three.s", Assembler.assemble("""
            .program first xdp
            r0 = 0
            exit
            .program second xdp
            r0 = 0
            exit
            .program third xdp
            r0 = 0
            exit
            """));

    private final AtomicInteger opened = new AtomicInteger();
    private final AtomicInteger closed = new AtomicInteger();

    /** A model that meets with trouble at the second program, and opens only so many times. */
    private Target troubled(Target.Kind kind, int lives, Runnable trouble) {
        return troubled(kind, lives, trouble, Duration.ofMinutes(1));
    }

    private Target troubled(Target.Kind kind, int lives, Runnable trouble, Duration timeout) {
        return new Target() {
            @Override
            public TargetOptions options() {
                return TargetOptions.defaults().withTimeout(timeout);
            }

            @Override
            public String name() {
                return "troubled";
            }

            @Override
            public Kind kind() {
                return kind;
            }

            @Override
            public Kernel open() {
                if (opened.incrementAndGet() > lives) {
                    throw new KernelUnavailableException("it does not boot", null);
                }
                Kernel model = ModelKernel.of(() -> "6.18.15");
                return (Kernel) Proxy.newProxyInstance(
                        Kernel.class.getClassLoader(), new Class<?>[] {Kernel.class}, (proxy, method, args) -> {
                            if (method.getName().equals("equals")) {
                                return System.identityHashCode(proxy) == System.identityHashCode(args[0]);
                            }
                            if (method.getName().equals("close")) {
                                closed.incrementAndGet();
                            } else if (args != null
                                    && args[0] instanceof ProgramLoad load
                                    && load.name().equals("second")) {
                                trouble.run();
                            }
                            return method.invoke(model, args);
                        });
            }
        };
    }

    private static List<Result> run(Target target) {
        try (Session session = Session.open(target, Workload.of());
                ObjectRun run = session.start("three.s", OBJECT, LoadOptions.DEFAULT)) {
            return OBJECT.programs().stream()
                    .map(p -> run.check(p.name(), 0).result())
                    .toList();
        }
    }

    private static void die() {
        throw new KernelUnavailableException("the kernel panicked", null);
    }

    @Test
    void aLostKernelCostsOneProgram() {
        List<Result> results = run(troubled(Target.Kind.VM, 2, SessionTest::die));
        assertThat(results).map(Result::answer).containsExactly(Answer.SUCCESS, Answer.UNAVAILABLE, Answer.SUCCESS);
        assertThat(results.get(1).reason()).isEqualTo("the kernel panicked");
        assertThat(closed).hasValue(2);
    }

    @Test
    void theHostIsOpenedAgainToo() {
        List<Result> results = run(troubled(Target.Kind.HOST, 2, SessionTest::die));
        assertThat(results).map(Result::answer).containsExactly(Answer.SUCCESS, Answer.UNAVAILABLE, Answer.SUCCESS);
        assertThat(opened).hasValue(2);
    }

    @Test
    void aFaultOfOursCostsOneProgram() {
        Runnable fault = () -> {
            throw new IllegalStateException("oops");
        };
        List<Result> results = run(troubled(Target.Kind.MODEL, 1, fault));
        assertThat(results).map(Result::answer).containsExactly(Answer.SUCCESS, Answer.UNDECIDED, Answer.SUCCESS);
        assertThat(results.get(1).reason()).contains("internal error", "oops");
    }

    @Test
    void aTargetThatDoesNotOpenIsTriedOnce() {
        List<Result> results = run(troubled(Target.Kind.VM, 0, SessionTest::die));
        assertThat(results).map(Result::reason).containsOnly("it does not boot").hasSize(3);
        assertThat(opened).hasValue(1);
    }

    @Test
    void aLoadThatHangsInThisProcessTimesOutAndIsInterrupted() throws InterruptedException {
        CountDownLatch interrupted = new CountDownLatch(1);
        Runnable hang = () -> {
            try {
                new CountDownLatch(1).await();
            } catch (InterruptedException e) {
                interrupted.countDown();
            }
        };
        // Loading the model's classes must not count against the deadline below.
        run(troubled(Target.Kind.MODEL, 2, () -> {}));
        List<Result> results = run(troubled(Target.Kind.MODEL, 2, hang, Duration.ofSeconds(2)));
        assertThat(results).map(Result::answer).containsExactly(Answer.SUCCESS, Answer.TIMEOUT, Answer.SUCCESS);
        interrupted.await();
    }

    @Test
    void parallelWorkKeepsItsOrder() {
        CountDownLatch lastIsDone = new CountDownLatch(1);
        List<Integer> items = IntStream.range(0, 50).boxed().toList();
        List<Integer> results = Parallel.map(items, 2, item -> {
            try {
                if (item == 0) {
                    lastIsDone.await();
                } else if (item == 49) {
                    lastIsDone.countDown();
                }
                return item;
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
        });
        assertThat(results).isEqualTo(items);
    }
}
