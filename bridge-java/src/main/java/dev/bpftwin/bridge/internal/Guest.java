package dev.bpftwin.bridge.internal;

import dev.bpftwin.kernel.Lockdown;
import java.util.Optional;
import java.util.function.Supplier;

/** A VM of our own. Unlike a machine that is only borrowed, it may be changed at will, and even started afresh. */
public final class Guest implements Machine {
    private static final int CURRENT_FOLDER = -100;
    private static final int FOLDER_MODE = 0755;

    private final Supplier<StubMachine> boot;
    private volatile StubMachine running;
    private volatile boolean closed;

    /** Boots a VM, and keeps the means to boot another like it. */
    public Guest(Supplier<StubMachine> boot) {
        this.boot = boot;
        running = boot.get();
    }

    /** Replaces the VM with a new one, in which no descriptor means anything. */
    void restart() {
        running.close();
        running = boot.get();
        if (closed) {
            running.close();
        }
    }

    /** Does something with every capability, whichever the VM was told to keep. */
    public <T> T asRoot(Supplier<T> action) {
        return running.asRoot(action);
    }

    /** Mounts a file system that needs no device, unless the kernel lacks it or it is there already. */
    public void mount(String type, String folder) {
        asRoot(() -> {
            systemCall(new SystemCall(Syscall.MKDIRAT)
                    .with(CURRENT_FOLDER)
                    .with(folder)
                    .with(FOLDER_MODE));
            return systemCall(
                    new SystemCall(Syscall.MOUNT).with(type).with(folder).with(type));
        });
    }

    /** Returns the level of lockdown that the kernel reports. */
    public Lockdown lockdown() {
        mount("securityfs", "/sys/kernel/security");
        return MachineFacts.reportedLockdown(this::readFile).orElse(Lockdown.NONE);
    }

    @Override
    public String architecture() {
        return running.architecture();
    }

    @Override
    public int bpf(Call call) {
        return running.bpf(call);
    }

    @Override
    public int systemCall(SystemCall call) {
        return running.systemCall(call);
    }

    @Override
    public void closeDescriptor(int descriptor) {
        running.closeDescriptor(descriptor);
    }

    @Override
    public int fillArena(int descriptor, long address, long size, long offset, byte[] contents) {
        return running.fillArena(descriptor, address, size, offset, contents);
    }

    @Override
    public Optional<byte[]> readFile(String path) {
        return running.readFile(path);
    }

    @Override
    public void close() {
        closed = true;
        running.close();
    }
}
