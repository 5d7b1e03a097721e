package dev.bpftwin.matrix.internal.run;

import dev.bpftwin.kernel.KernelUnavailableException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/** Work on several threads, with results in the order of the items. */
public final class Parallel {
    private static final long STACK_BYTES = 16 << 20;

    private Parallel() {}

    /** Applies a function to each item. The first failure, in that order, is thrown and ends the work. */
    public static <T, R> List<R> map(List<T> items, int threads, Function<T, R> work) {
        if (threads <= 1 || items.size() <= 1) {
            return items.stream().map(work).toList();
        }
        ExecutorService pool = Executors.newFixedThreadPool(Math.min(threads, items.size()), Parallel::daemon);
        try {
            List<Future<R>> futures = new ArrayList<>();
            items.forEach(item -> futures.add(pool.submit(() -> work.apply(item))));
            List<R> results = new ArrayList<>();
            for (Future<R> future : futures) {
                results.add(await(future, Long.MAX_VALUE, TimeUnit.NANOSECONDS));
            }
            return results;
        } catch (TimeoutException e) {
            throw new IllegalStateException(e);
        } finally {
            pool.shutdownNow();
        }
    }

    static Thread daemon(Runnable work) {
        Thread thread = new Thread(null, work, "bpftwin-worker", STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    }

    static <T> T await(Future<T> future, long timeout, TimeUnit unit) throws TimeoutException {
        try {
            return future.get(timeout, unit);
        } catch (InterruptedException e) {
            future.cancel(true);
            Thread.currentThread().interrupt();
            throw new KernelUnavailableException("interrupted", e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException unchecked) {
                throw unchecked;
            }
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw new IllegalStateException(e);
        }
    }
}
