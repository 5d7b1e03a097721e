package dev.bpftwin.bridge.internal;

import dev.bpftwin.kernel.KernelUnavailableException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** A child process that is the stub, or leads to one. */
public final class ProcessLink implements Link {
    private static final int GRACE_SECONDS = 5;

    private final Process process;
    private final Tail errors = new Tail();
    private final CountDownLatch errorsEnded = new CountDownLatch(1);

    private ProcessLink(Process process) {
        this.process = process;
    }

    /** Starts a command. */
    public static ProcessLink start(List<String> command) {
        ProcessLink link;
        try {
            link = new ProcessLink(new ProcessBuilder(command).start());
        } catch (IOException e) {
            throw new KernelUnavailableException(String.valueOf(e.getMessage()), e);
        }
        Thread reader = new Thread(link::readErrors, "bpftwin-console");
        reader.setDaemon(true);
        reader.start();
        return link;
    }

    private void readErrors() {
        byte[] chunk = new byte[4096];
        try (InputStream in = process.getErrorStream()) {
            for (int length = in.read(chunk); length >= 0; length = in.read(chunk)) {
                errors.add(chunk, length);
            }
        } catch (IOException e) {
            // What was read so far is all that there is to show.
        } finally {
            errorsEnded.countDown();
        }
    }

    @Override
    public InputStream input() {
        return process.getInputStream();
    }

    @Override
    public OutputStream output() {
        return process.getOutputStream();
    }

    @Override
    public void abort() {
        // Children first: a relay then reaps its QEMU, which no init may be there to do in a container.
        List<ProcessHandle> children = process.descendants().toList();
        children.forEach(ProcessHandle::destroyForcibly);
        if (children.isEmpty() || !awaitExit(1)) {
            process.toHandle().destroyForcibly();
        }
    }

    @Override
    public String lastWords() {
        try {
            return errorsEnded.await(1, TimeUnit.SECONDS) ? errors.lines() : errors.lines() + "\n...";
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return errors.lines();
        }
    }

    @Override
    public void close() {
        try {
            process.getOutputStream().close();
        } catch (IOException e) {
            // It has ended already.
        }
        if (!awaitExit(GRACE_SECONDS)) {
            abort();
            awaitExit(GRACE_SECONDS);
        }
    }

    private boolean awaitExit(int seconds) {
        try {
            return process.waitFor(seconds, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
