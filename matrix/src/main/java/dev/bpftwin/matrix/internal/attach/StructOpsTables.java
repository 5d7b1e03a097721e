package dev.bpftwin.matrix.internal.attach;

import dev.bpftwin.bridge.internal.Call;
import dev.bpftwin.bridge.internal.Command;
import dev.bpftwin.bridge.internal.Field;
import dev.bpftwin.host.internal.Attacher;
import dev.bpftwin.host.internal.KernelCalls;
import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.loader.LiveObject;
import dev.bpftwin.loader.LoadException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Registers an object's struct_ops tables, each once: the kernel takes a whole table, and never a second time. */
final class StructOpsTables {
    private static final byte[] ONLY_KEY = new byte[Integer.BYTES];

    private final KernelCalls calls;
    private final LiveObject object;
    private final Map<String, Attachment> attached = new HashMap<>();
    private final Map<String, BpfException> refused = new HashMap<>();

    StructOpsTables(KernelCalls calls, LiveObject object) {
        this.calls = calls;
        this.object = object;
    }

    /** Registers the tables that name a program, and throws if the kernel refuses one. */
    Attachment register(String program) {
        List<Attachment> all =
                object.structOpsMaps(program).stream().map(this::once).toList();
        return all.stream()
                .filter(attachment -> !attachment.equals(Attachment.DONE))
                .findFirst()
                .orElse(all.isEmpty() ? Attachment.notAttached("no table that is created names it") : Attachment.DONE);
    }

    private Attachment once(String table) {
        BpfException refusal = refused.get(table);
        if (refusal != null) {
            throw refusal;
        }
        try {
            return attached.computeIfAbsent(table, this::registerAndRemove);
        } catch (BpfException e) {
            refused.put(table, e);
            throw e;
        }
    }

    private Attachment registerAndRemove(String table) {
        byte[] value;
        try {
            value = object.structOpsValue(table);
        } catch (LoadException e) {
            return Attachment.notAttached("the rest of table " + table + " does not load: " + e.getMessage());
        }
        Descriptor map = object.map(table);
        String action = "the kernel refuses table " + table;
        calls.require(onElement(Command.MAP_UPDATE_ELEM, map, value), action);
        if ((calls.kernel().mapInfo(map).flags() & MapCreate.LINK) != 0) {
            return Attachment.made(new Attacher(calls, map.number(), 0, action).structOps());
        }
        calls.require(onElement(Command.MAP_DELETE_ELEM, map, new byte[0]), "cannot unregister table " + table);
        return Attachment.DONE;
    }

    private static Call onElement(Command command, Descriptor map, byte[] value) {
        Call call = new Call(command);
        call.attr().set(Field.MAP_FD, map.number());
        call.input(Field.KEY, ONLY_KEY);
        call.input(Field.VALUE, value);
        return call;
    }
}
