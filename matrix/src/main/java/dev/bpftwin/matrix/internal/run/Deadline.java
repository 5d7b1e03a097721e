package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.kernel.KernelUnavailableException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Bounds the wait for a load within this process. Nothing can stop a thread that is inside {@code bpf()}, so a late
 * load is interrupted and left to end by itself.
 */
final class Deadline {
    private static final ExecutorService THREADS = Executors.newCachedThreadPool(Parallel::daemon);

    private Deadline() {}

    static <T> T run(Duration timeout, Callable<T> work) {
        Future<T> future = THREADS.submit(work);
        try {
            return Parallel.await(future, timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            future.cancel(true);
            String seconds = BigDecimal.valueOf(timeout.toMillis(), 3)
                    .stripTrailingZeros()
                    .toPlainString();
            throw KernelUnavailableException.timeout("no answer within " + seconds + " s; --timeout allows more");
        }
    }

    static void inBackground(Runnable work) {
        THREADS.execute(work);
    }
}
