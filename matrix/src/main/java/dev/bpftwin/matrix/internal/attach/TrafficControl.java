package dev.bpftwin.matrix.internal.attach;

import dev.bpftwin.bridge.internal.Block;
import dev.bpftwin.bridge.internal.Syscall;
import dev.bpftwin.bridge.internal.SystemCall;
import dev.bpftwin.host.internal.Attacher;
import dev.bpftwin.host.internal.Errors;
import dev.bpftwin.host.internal.KernelCalls;
import dev.bpftwin.host.internal.Words;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.ModuleScope;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** Attaches a classifier as {@code tc} does, by netlink, which is the only way before Linux 6.6. */
final class TrafficControl {
    private static final List<String> MODULES = List.of("sch_ingress", "cls_bpf");
    private static final int NETLINK = 16;
    private static final int RAW = 3;
    private static final int NEW_QDISC = 36;
    private static final int DELETE_QDISC = 37;
    private static final int NEW_FILTER = 44;
    private static final int REQUEST_AND_ACKNOWLEDGE = 5;
    private static final int CREATE = 0x400;
    private static final int CLSACT_HANDLE = 0xffff0000;
    private static final int CLSACT = 0xfffffff1;
    private static final int INGRESS = 0xfffffff2;
    /** Priority 1, and {@code ETH_P_ALL} in network order. */
    private static final int EVERY_PACKET = 0x10300;

    private static final int KIND = 1;
    private static final int OPTIONS = 2;
    private static final int PROGRAM = 6;
    private static final int HEADER_BYTES = 16;
    private static final int MESSAGE_BYTES = 256;

    private final KernelCalls calls;
    private final int device;

    TrafficControl(KernelCalls calls, int device) {
        this.calls = calls;
        this.device = device;
    }

    Attachment tryFilter(Attacher attacher) {
        try (ModuleScope scope = calls.kernel().withModules(MODULES);
                Descriptor socket = calls.socket(NETLINK, RAW, "cannot open a netlink socket")) {
            int result = send(socket, message(NEW_QDISC, CREATE, CLSACT_HANDLE, CLSACT, 0, "clsact"));
            if (result == 0) {
                ByteBuffer filter = message(NEW_FILTER, CREATE, 0, INGRESS, EVERY_PACKET, "bpf");
                attribute(attribute(filter, OPTIONS, 2 * Integer.BYTES), PROGRAM, Integer.BYTES)
                        .putInt(attacher.descriptor());
                result = send(socket, filter);
                Errors.require(
                        send(socket, message(DELETE_QDISC, 0, CLSACT_HANDLE, CLSACT, 0, "clsact")),
                        "cannot remove the qdisc");
            }
            if (result == -Errno.ENOENT) {
                return Attachment.notAttached("tc needs sch_ingress and module cls_bpf, which "
                        + scope.facts().whyNotLoaded("cls_bpf"));
            }
            Errors.require(result, attacher.action());
            return Attachment.DONE;
        }
    }

    /** Starts an {@code nlmsghdr}, a {@code tcmsg} and the name of a qdisc or a classifier. */
    private ByteBuffer message(int type, int flags, int handle, int parent, int information, String kind) {
        ByteBuffer message = Words.wrap(new byte[MESSAGE_BYTES]);
        message.putInt(0)
                .putShort((short) type)
                .putShort((short) (REQUEST_AND_ACKNOWLEDGE | flags))
                .putLong(0);
        message.putInt(0).putInt(device).putInt(handle).putInt(parent).putInt(information);
        byte[] name = SystemCall.terminated(kind);
        return attribute(message, KIND, name.length).put(Arrays.copyOf(name, (name.length + 3) & -Integer.BYTES));
    }

    private static ByteBuffer attribute(ByteBuffer message, int type, int bytes) {
        return message.putShort((short) (Integer.BYTES + bytes)).putShort((short) type);
    }

    /** Returns 0, or the negative errno. */
    private int send(Descriptor socket, ByteBuffer message) {
        byte[] bytes = new byte[message.position()];
        message.putInt(0, bytes.length).get(0, bytes);
        int sent = calls.call(
                new SystemCall(Syscall.SENDTO).with(socket.number()).with(bytes).with(bytes.length));
        Errors.require(sent, "cannot write to netlink");
        SystemCall read = new SystemCall(Syscall.READ).with(socket.number());
        Block reply = read.exchange(new byte[MESSAGE_BYTES]);
        Errors.require(calls.call(read.with(MESSAGE_BYTES)), "cannot read from netlink");
        return Words.wrap(reply.bytes()).getInt(HEADER_BYTES);
    }
}
