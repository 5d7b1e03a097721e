package dev.bpftwin.bridge.internal;

import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Errno;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** This machine, reached by system calls from this process. */
final class LocalMachine implements Machine {
    private static final int READ_WRITE = 3;
    private static final int MAP_SHARED = 1;
    private static final int MAP_PRIVATE_ANONYMOUS_NORESERVE = 0x4022;
    private static final int MAP_FIXED_NOREPLACE = 0x100000;
    private static final int RLIMIT_MEMLOCK = 8;
    private static final int SIG_BLOCK = 0;
    private static final int SIG_SETMASK = 2;
    private static final int MAX_ERRNO = 4095;
    /** Enough for a first log buffer and a large program. Only the pages in use take memory. */
    private static final int SCRATCH_BYTES = 48 << 20;

    private static final Object ARENA_ADDRESSES = new Object();

    private final Backend backend;
    private final Deque<Scratch> spare = new ArrayDeque<>();
    private boolean closed;

    private record Scratch(long address, ByteBuffer memory) {}

    LocalMachine(Backend backend) {
        this.backend = backend;
    }

    @Override
    public String architecture() {
        return HostFiles.architecture();
    }

    @Override
    public int bpf(Call call) {
        Scratch scratch = take(call.size());
        try {
            write(call, scratch);
            int result = perform(call, scratch);
            if (result == -Errno.EAGAIN && call.command == Command.PROG_LOAD) {
                write(call, scratch);
                result = performWithoutSignals(call, scratch);
            }
            read(call, scratch.memory);
            return result;
        } finally {
            give(scratch);
        }
    }

    @Override
    public int systemCall(SystemCall call) {
        Scratch scratch = take(call.size());
        try {
            write(call, scratch);
            LongBuffer words = scratch.memory.asLongBuffer();
            long result = backend.syscall(
                    call.kind.number(), words.get(), words.get(), words.get(), words.get(), words.get(), words.get());
            read(call, scratch.memory);
            return (int) result;
        } finally {
            give(scratch);
        }
    }

    private int perform(Call call, Scratch scratch) {
        return (int) backend.syscall(
                Syscall.BPF.number(), call.command.number, scratch.address, call.attr.capacity, 0, 0, 0);
    }

    /** The verifier gives up at any signal, so under a profiler a long verification could be retried for ever. */
    private int performWithoutSignals(Call call, Scratch scratch) {
        Scratch masks = take(2 * Long.BYTES);
        long previous = masks.address + Long.BYTES;
        masks.memory.putLong(0, -1L);
        boolean blocked =
                backend.syscall(Syscall.SIGPROCMASK.number(), SIG_BLOCK, masks.address, previous, Long.BYTES, 0, 0)
                        == 0;
        try {
            return perform(call, scratch);
        } finally {
            if (blocked) {
                backend.syscall(Syscall.SIGPROCMASK.number(), SIG_SETMASK, previous, 0, Long.BYTES, 0, 0);
            }
            give(masks);
        }
    }

    private static void write(CallMemory call, Scratch scratch) {
        for (Block block : call.blocks) {
            scratch.memory.put(block.start, block.bytes);
            if (block.pointer >= 0) {
                scratch.memory.putLong(block.pointer, scratch.address + block.start);
            }
        }
    }

    private static void read(CallMemory call, ByteBuffer memory) {
        for (Block block : call.blocks) {
            if (block.output != Block.Output.NOTHING) {
                block.bytes =
                        new byte[block.output == Block.Output.UP_TO_NUL ? textLength(block, memory) : block.capacity];
                memory.get(block.start, block.bytes);
            }
        }
    }

    private static int textLength(Block block, ByteBuffer memory) {
        // Blocks are padded to whole words, and this sets the top bit of a word's first zero byte.
        for (int at = 0; at < block.capacity; at += Long.BYTES) {
            long word = memory.getLong(block.start + at);
            long zeros = (word - 0x0101010101010101L) & ~word & 0x8080808080808080L;
            if (zeros != 0) {
                return Math.min(block.capacity, at + (Long.numberOfTrailingZeros(zeros) / Byte.SIZE));
            }
        }
        return block.capacity;
    }

    @Override
    public void closeDescriptor(int descriptor) {
        backend.syscall(Syscall.CLOSE.number(), descriptor, 0, 0, 0, 0, 0);
    }

    @Override
    public int fillArena(int descriptor, long address, long size, long offset, byte[] contents) {
        // Never MAP_FIXED, which would let an object file map over the JVM's own memory.
        int flags = MAP_SHARED | (address == 0 ? 0 : MAP_FIXED_NOREPLACE);
        synchronized (ARENA_ADDRESSES) {
            long mapped = backend.syscall(Syscall.MMAP.number(), address, size, READ_WRITE, flags, descriptor, 0);
            if (failed(mapped)) {
                return (int) mapped;
            }
            try {
                if (contents.length > 0) {
                    backend.view(mapped + offset, contents.length).put(contents);
                }
                return 0;
            } finally {
                backend.syscall(Syscall.MUNMAP.number(), mapped, size, 0, 0, 0, 0);
            }
        }
    }

    /** Lifts the limit on locked memory, or without the privilege for that, raises it as far as is allowed. */
    void raiseMemoryLockLimit() {
        Scratch limit = take(2 * Long.BYTES);
        limit.memory.putLong(0, -1L).putLong(Long.BYTES, -1L);
        if (backend.syscall(Syscall.PRLIMIT.number(), 0, RLIMIT_MEMLOCK, limit.address, 0, 0, 0) != 0
                && backend.syscall(Syscall.PRLIMIT.number(), 0, RLIMIT_MEMLOCK, 0, limit.address, 0, 0) == 0) {
            limit.memory.putLong(0, limit.memory.getLong(Long.BYTES));
            backend.syscall(Syscall.PRLIMIT.number(), 0, RLIMIT_MEMLOCK, limit.address, 0, 0, 0);
        }
        give(limit);
    }

    @Override
    public Optional<byte[]> readFile(String path) {
        return HostFiles.read(path);
    }

    private Scratch take(int size) {
        synchronized (spare) {
            if (size <= SCRATCH_BYTES && !spare.isEmpty()) {
                return spare.pop();
            }
        }
        int bytes = Math.max(size, SCRATCH_BYTES);
        long address =
                backend.syscall(Syscall.MMAP.number(), 0, bytes, READ_WRITE, MAP_PRIVATE_ANONYMOUS_NORESERVE, -1, 0);
        if (failed(address)) {
            throw new BpfException("cannot reserve " + bytes + " bytes for a bpf() call", (int) -address);
        }
        return new Scratch(address, backend.view(address, bytes).order(ByteOrder.LITTLE_ENDIAN));
    }

    private void give(Scratch scratch) {
        synchronized (spare) {
            if (!closed && scratch.memory.capacity() == SCRATCH_BYTES) {
                spare.push(scratch);
                return;
            }
        }
        unmap(scratch);
    }

    private void unmap(Scratch scratch) {
        backend.syscall(Syscall.MUNMAP.number(), scratch.address, scratch.memory.capacity(), 0, 0, 0, 0);
    }

    private static boolean failed(long result) {
        return result < 0 && result >= -MAX_ERRNO;
    }

    @Override
    public void close() {
        synchronized (spare) {
            closed = true;
            while (!spare.isEmpty()) {
                unmap(spare.pop());
            }
        }
    }
}
