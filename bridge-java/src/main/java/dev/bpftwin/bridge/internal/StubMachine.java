package dev.bpftwin.bridge.internal;

import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.KernelUnavailableException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A machine at the other end of a {@link Link}, which it owns. It takes one request at a time, each with a deadline. */
public final class StubMachine implements Machine {
    private static final int BPF = 1;
    private static final int CLOSE = 2;
    private static final int FILL_ARENA = 3;
    private static final int READ_FILE = 4;
    private static final int KEEP_CAPS = 5;
    private static final int SYSTEM_CALL = 6;
    private static final long EVERY_CAPABILITY = -1;
    private static final int MAX_FILE_BYTES = 128 << 20;
    private static final int MAX_PATH_BYTES = 4095;
    /** A short timeout is meant for the verifier, not for a boot, a login or a large map. */
    private static final Duration LEAST_PATIENCE = Duration.ofMinutes(2);

    private final String name;
    private final Link link;
    private final Wire wire;
    private final Watchdog watchdog;
    private final Duration timeout;
    private final ReentrantLock turn = new ReentrantLock();
    private volatile @Nullable String lost;
    private String architecture = "";
    private long keptCapabilities = EVERY_CAPABILITY;

    private interface Exchange<T> {
        T run() throws IOException;
    }

    private StubMachine(String name, Link link, Duration timeout) {
        this.name = name;
        this.link = link;
        this.timeout = timeout;
        wire = new Wire(link);
        watchdog = Watchdog.start(link::abort);
    }

    /** Waits for a stub that is starting. The name is for messages: "the VM", say. */
    public static StubMachine connect(String name, Link link, Duration timeout) {
        return new StubMachine(name, link, timeout).greet(false);
    }

    /** Hands the stub to {@link Stub#bootstrap}, and waits for it. */
    public static StubMachine install(String name, Link link, Duration timeout) {
        return new StubMachine(name, link, timeout).greet(true);
    }

    private StubMachine greet(boolean install) {
        architecture = exchange(patience(), "did not start", () -> {
            if (install) {
                sendStub(wire.skipToLine(Stub.ASKS_FOR_STUB));
            }
            wire.skipToLine("bpftwin stub");
            return new String(wire.receivePiece(64), StandardCharsets.UTF_8);
        });
        return this;
    }

    private void sendStub(String system) throws IOException {
        if (!system.startsWith("Linux ")) {
            throw new KernelUnavailableException(name + " runs " + system + ", not Linux", null);
        }
        byte[] stub = Stub.bytes(system.substring("Linux ".length()));
        wire.sendRaw((stub.length + "\n").getBytes(StandardCharsets.UTF_8))
                .sendRaw(stub)
                .flush();
    }

    /** Makes later {@code bpf()} calls with no capabilities but these. */
    public void keepCapabilities(Set<Capability> capabilities) {
        keptCapabilities = capabilities.stream()
                .mapToLong(capability -> 1L << capability.number())
                .sum();
        useCapabilities(keptCapabilities);
    }

    /** Does something with every capability, while other threads wait. */
    <T> T asRoot(Supplier<T> action) {
        if (keptCapabilities == EVERY_CAPABILITY) {
            return action.get();
        }
        turn.lock();
        try {
            useCapabilities(EVERY_CAPABILITY);
            try {
                return action.get();
            } finally {
                if (lost == null) {
                    useCapabilities(keptCapabilities);
                }
            }
        } finally {
            turn.unlock();
        }
    }

    private void useCapabilities(long mask) {
        long result = exchange(patience(), "stopped", () -> {
            wire.send(KEEP_CAPS, mask).flush();
            return wire.receive();
        });
        if (result < 0) {
            throw new KernelUnavailableException(name + " could not drop capabilities: errno " + -result, null);
        }
    }

    @Override
    public String architecture() {
        return architecture;
    }

    @Override
    public int bpf(Call call) {
        boolean unbounded = call.command == Command.PROG_LOAD || call.command == Command.PROG_TEST_RUN;
        return perform(BPF, call.command.number, call, unbounded ? timeout : patience());
    }

    @Override
    public int systemCall(SystemCall call) {
        return perform(SYSTEM_CALL, call.kind.numberOn(architecture), call, patience());
    }

    private int perform(int operation, int number, CallMemory call, Duration deadline) {
        return exchange(deadline, "stopped", () -> {
            wire.send(operation, number, call.size(), call.blocks.size());
            for (Block block : call.blocks) {
                wire.send(block.start, block.pointer, block.capacity, block.output.number)
                        .sendPiece(block.bytes);
            }
            wire.flush();
            int result = (int) wire.receive();
            for (Block block : call.blocks) {
                if (block.output != Block.Output.NOTHING) {
                    block.bytes = wire.receivePiece(block.capacity);
                }
            }
            return result;
        });
    }

    @Override
    public void closeDescriptor(int descriptor) {
        turn.lock();
        try {
            // It travels with the next request, which saves a round trip.
            if (lost == null) {
                wire.send(CLOSE, descriptor);
            }
        } catch (IOException e) {
            // The descriptor went with the machine, and the next request will report that.
        } finally {
            turn.unlock();
        }
    }

    @Override
    public int fillArena(int descriptor, long address, long size, long offset, byte[] contents) {
        return exchange(patience(), "stopped", () -> {
            wire.send(FILL_ARENA, descriptor, address, size, offset)
                    .sendPiece(contents)
                    .flush();
            return (int) wire.receive();
        });
    }

    @Override
    public Optional<byte[]> readFile(String path) {
        byte[] text = path.getBytes(StandardCharsets.UTF_8);
        if (text.length > MAX_PATH_BYTES) {
            return Optional.empty();
        }
        return exchange(patience(), "stopped", () -> {
            wire.send(READ_FILE).sendPiece(text).flush();
            ByteArrayOutputStream contents = new ByteArrayOutputStream();
            byte[] piece;
            do {
                piece = wire.receivePiece(MAX_FILE_BYTES - contents.size());
                contents.writeBytes(piece);
            } while (piece.length > 0);
            return wire.receive() < 0 ? Optional.empty() : Optional.of(contents.toByteArray());
        });
    }

    private Duration patience() {
        return timeout.compareTo(LEAST_PATIENCE) > 0 ? timeout : LEAST_PATIENCE;
    }

    private <T> T exchange(Duration deadline, String failure, Exchange<T> exchange) {
        turn.lock();
        try {
            if (lost != null) {
                throw new KernelUnavailableException(lost, null);
            }
            watchdog.arm(deadline);
            T result;
            try {
                result = exchange.run();
            } catch (IOException e) {
                throw lose(watchdog.disarm(), deadline, failure, e);
            } catch (RuntimeException | Error e) {
                // Half a reply may be unread, as when a log does not fit the heap.
                end(name + " was given up after " + e);
                throw e;
            }
            if (watchdog.disarm()) {
                throw lose(true, deadline, failure, null);
            }
            return result;
        } finally {
            turn.unlock();
        }
    }

    private KernelUnavailableException lose(
            boolean timedOut, Duration deadline, String failure, @Nullable IOException cause) {
        String seconds =
                BigDecimal.valueOf(deadline.toMillis(), 3).stripTrailingZeros().toPlainString();
        String what = name + " " + (timedOut ? "gave no answer within " + seconds + " s" : failure);
        end(what);
        String lastWords = link.lastWords();
        String message = lastWords.isEmpty() ? what : what + "; its last lines:\n" + lastWords;
        return timedOut ? KernelUnavailableException.timeout(message) : new KernelUnavailableException(message, cause);
    }

    private void end(String why) {
        lost = why;
        watchdog.close();
        link.close();
    }

    @Override
    public void close() {
        if (!turn.tryLock()) {
            // Do not wait for another thread's request.
            link.abort();
            turn.lock();
        }
        try {
            end(name + " is closed");
        } finally {
            turn.unlock();
        }
    }
}
