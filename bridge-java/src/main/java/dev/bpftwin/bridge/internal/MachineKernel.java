package dev.bpftwin.bridge.internal;

import dev.bpftwin.bridge.MapInfo;
import dev.bpftwin.bridge.ProgramInfo;
import dev.bpftwin.bridge.SyscallKernel;
import dev.bpftwin.bridge.TestRun;
import dev.bpftwin.btf.Btf;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernel.Log;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.ModuleBtf;
import dev.bpftwin.kernel.ModuleScope;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The kernel of a {@link Machine}, which it owns. */
public final class MachineKernel implements SyscallKernel {
    private static final int MODULE_NAME_BYTES = 64;
    /** Room for a program to grow its packet: more than the kernel's test buffers have to spare. */
    private static final int PACKET_GROWTH = 1 << 16;
    /** More than any context that the kernel hands back. */
    private static final int CONTEXT_BYTES = 1024;

    private final Machine machine;
    private final KernelFacts facts;
    private final Set<Handle> open = ConcurrentHashMap.newKeySet();
    private final Lazy<Optional<GuestModules>> modules = new Lazy<>(this::loadableModules);
    private volatile boolean closed;

    /** Takes a machine over. Without {@code knownFacts} they are read from the machine's files. */
    public MachineKernel(Machine machine, @Nullable KernelFacts knownFacts) {
        this.machine = machine;
        facts = knownFacts != null
                ? knownFacts
                : new MachineFacts(machine::readFile, machine.architecture(), base -> readModules(base, name -> true));
    }

    /** Returns this kernel if it loads the simplest of programs, and otherwise closes it and says why not. */
    public MachineKernel requireAccess() {
        int errno = probe();
        if (errno == 0) {
            return this;
        }
        String advice = Privileges.read(machine::readFile).explain(errno);
        close();
        throw new KernelUnavailableException(advice, null);
    }

    /** Loads the simplest of programs, and returns the errno or 0. */
    public int probe() {
        List<Instruction> returnZero = List.of(new Instruction(0xb7, 0, 0, 0, 0), new Instruction(0x95, 0, 0, 0, 0));
        try (Outcome outcome = loadProgram(
                ProgramLoad.builder(ProgramType.SOCKET_FILTER, returnZero).build())) {
            return outcome.errno();
        }
    }

    @Override
    public KernelFacts facts() {
        return facts;
    }

    @Override
    public ModuleScope withModules(Collection<String> names) {
        return modules.get().map(loadable -> loadable.open(names)).orElseGet(() -> ModuleScope.of(this));
    }

    private Optional<GuestModules> loadableModules() {
        return machine instanceof Guest guest && facts.moduleCatalog().orElse(null) instanceof LoadableModules catalog
                ? Optional.of(new GuestModules(guest, this, catalog))
                : Optional.empty();
    }

    @Override
    public Outcome loadBtf(byte[] btf, LogRequest log) {
        return load(() -> Calls.loadBtf(btf), LoggedCall.Fields.BTF, log);
    }

    @Override
    public Outcome loadProgram(ProgramLoad request) {
        request.btf().ifPresent(this::own);
        request.attachTarget().ifPresent(this::own);
        return load(() -> Calls.loadProgram(request), LoggedCall.Fields.PROGRAM, request.log());
    }

    private Outcome load(Supplier<Call> call, LoggedCall.Fields fields, LogRequest log) {
        LoggedCall done = LoggedCall.perform(machine(), call, fields, log, LoggedCall.FIRST_BUFFER_BYTES);
        return done.result() < 0
                ? Outcome.rejected(-done.result(), done.log(), null)
                : Outcome.accepted(adopt(done.result(), null), done.log());
    }

    @Override
    public Outcome createMap(MapCreate request) {
        request.btf().ifPresent(this::own);
        request.innerMap().ifPresent(this::own);
        int result = machine().bpf(Calls.createMap(request));
        return result < 0
                ? Outcome.rejected(-result, Log.EMPTY, null)
                : Outcome.accepted(adopt(result, request), Log.EMPTY);
    }

    @Override
    public void updateElement(Descriptor map, byte[] key, byte[] value, long flags) {
        MapCreate shape = shapeOf(map);
        if (key.length < shape.keySize() || value.length < shape.valueSize()) {
            throw new BpfException("the key or the value is shorter than the map's", Errno.EFAULT);
        }
        Call call = new Call(Command.MAP_UPDATE_ELEM);
        call.attr.set(Field.MAP_FD, map.number()).set(Field.ELEMENT_FLAGS, flags);
        call.input(Field.KEY, key);
        call.input(Field.VALUE, value);
        require(call, "cannot update the map");
    }

    @Override
    public void freeze(Descriptor map) {
        Call call = new Call(Command.MAP_FREEZE);
        call.attr.set(Field.MAP_FD, own(map).number());
        require(call, "cannot freeze the map");
    }

    @Override
    public void mapArena(Descriptor arena, long address, long size, long offset, byte[] contents) {
        if (offset < 0 || size < contents.length || offset > size - contents.length) {
            throw new BpfException("the contents do not fit the arena", Errno.E2BIG);
        }
        int result = machine().fillArena(own(arena).number(), address, size, offset, contents);
        if (result < 0) {
            throw new BpfException("cannot map the arena", -result);
        }
    }

    @Override
    public ProgramInfo programInfo(Descriptor program) {
        if (own(program).shape != null) {
            throw new IllegalArgumentException("a map is not a program");
        }
        Block info = info(program.number());
        return new ProgramInfo(
                info.get(Field.PROG_INFO_TYPE),
                info.get(Field.PROG_INFO_ID),
                info.getName(Field.PROG_INFO_NAME),
                HexFormat.of().formatHex(info.getBytes(Field.PROG_INFO_TAG)),
                info.get(Field.PROG_INFO_XLATED_LEN),
                info.get(Field.PROG_INFO_JITED_LEN),
                info.get(Field.PROG_INFO_VERIFIED_INSNS));
    }

    @Override
    public MapInfo mapInfo(Descriptor map) {
        if (own(map).shape == null) {
            throw new IllegalArgumentException("not a map");
        }
        Block info = info(map.number());
        return new MapInfo(
                info.get(Field.MAP_INFO_TYPE),
                info.get(Field.MAP_INFO_ID),
                info.getName(Field.MAP_INFO_NAME),
                info.get(Field.MAP_INFO_KEY_SIZE),
                info.get(Field.MAP_INFO_VALUE_SIZE),
                info.get(Field.MAP_INFO_MAX_ENTRIES),
                info.get(Field.MAP_INFO_FLAGS));
    }

    private Block info(int object) {
        Call call = infoCall(object);
        Block info = call.exchange(Field.INFO, new byte[Field.STRUCT_BYTES]);
        require(call, "cannot get information");
        return info;
    }

    private static Call infoCall(int object) {
        Call call = new Call(Command.OBJ_GET_INFO_BY_FD);
        call.attr.set(Field.INFO_FD, object).set(Field.INFO_LEN, Field.STRUCT_BYTES);
        return call;
    }

    @Override
    public TestRun.Result testRun(Descriptor program, TestRun run) {
        byte[] packet = run.packet();
        byte[] context = run.context();
        Call call = new Call(Command.PROG_TEST_RUN);
        call.attr
                .set(Field.TEST_PROG_FD, own(program).number())
                .set(Field.TEST_REPEAT, run.repeat())
                .set(Field.TEST_DATA_SIZE_IN, packet.length)
                .set(Field.TEST_CTX_SIZE_IN, context.length);
        call.input(Field.TEST_DATA_IN, packet);
        // Programs without a packet refuse output buffers, and write their context in place.
        Block contextIn = context.length == 0 ? null : call.exchange(Field.TEST_CTX_IN, context);
        int type = programInfo(program).type();
        Block packetOut = packet.length == 0
                ? null
                : output(call, Field.TEST_DATA_OUT, Field.TEST_DATA_SIZE_OUT, packet.length + PACKET_GROWTH);
        Block contextOut = contextIn != null && (packetOut != null || type == ProgramType.SK_LOOKUP.number())
                ? output(call, Field.TEST_CTX_OUT, Field.TEST_CTX_SIZE_OUT, CONTEXT_BYTES)
                : null;
        require(call, "cannot run the program");
        if (contextIn != null) {
            context = contextOut == null ? contextIn.bytes : written(call, contextOut, Field.TEST_CTX_SIZE_OUT);
        }
        return new TestRun.Result(
                call.attr.get(Field.TEST_RETVAL),
                packetOut == null ? packet : written(call, packetOut, Field.TEST_DATA_SIZE_OUT),
                context,
                Duration.ofNanos(Integer.toUnsignedLong(call.attr.get(Field.TEST_DURATION))));
    }

    private static Block output(Call call, Field pointer, Field size, int bytes) {
        call.attr.set(size, bytes);
        return call.exchange(pointer, new byte[bytes]);
    }

    private static byte[] written(Call call, Block block, Field size) {
        return Arrays.copyOf(block.bytes, Math.min(block.capacity, call.attr.get(size)));
    }

    /** Lists the modules that have types. Without {@code CAP_SYS_ADMIN} the kernel names none. */
    List<ModuleBtf> readModules(Btf base, Predicate<String> wanted) {
        List<ModuleBtf> found = new ArrayList<>();
        int id = 0;
        while (true) {
            Call next = new Call(Command.BTF_GET_NEXT_ID);
            next.attr.set(Field.START_ID, id);
            if (machine().bpf(next) < 0) {
                return List.copyOf(found);
            }
            id = next.attr.get(Field.NEXT_ID);
            readModule(id, base, wanted).ifPresent(found::add);
        }
    }

    private Optional<ModuleBtf> readModule(int id, Btf base, Predicate<String> wanted) {
        Call byId = new Call(Command.BTF_GET_FD_BY_ID);
        byId.attr.set(Field.START_ID, id);
        int number = machine.bpf(byId);
        if (number < 0) {
            return Optional.empty();
        }
        Handle handle = adopt(number, null);
        Call call = infoCall(handle.number());
        Block info = call.exchange(Field.INFO, new byte[Field.STRUCT_BYTES]);
        info.set(Field.BTF_INFO_NAME_LEN, MODULE_NAME_BYTES);
        Block text = call.text(info, Field.BTF_INFO_NAME, MODULE_NAME_BYTES);
        boolean ofKernel = machine.bpf(call) == 0 && info.get(Field.BTF_INFO_KERNEL) != 0;
        String name = new String(text.bytes, StandardCharsets.UTF_8);
        Optional<Btf> types = ofKernel && !name.equals("vmlinux") && wanted.test(name)
                ? machine.readFile("/sys/kernel/btf/" + name).flatMap(bytes -> ModuleFiles.parse(bytes, base))
                : Optional.empty();
        if (types.isEmpty()) {
            handle.close();
        }
        return types.map(btf -> new ModuleBtf(name, id, btf, handle));
    }

    private void require(Call call, String action) {
        int result = machine().bpf(call);
        if (result < 0) {
            throw new BpfException(action, -result);
        }
    }

    /** Returns the machine, for what is not a {@code bpf()} call. */
    public Machine machine() {
        if (closed) {
            throw new IllegalStateException("the kernel is closed");
        }
        return machine;
    }

    /** Performs a call that this class has no method for, and returns its result or the negative errno. */
    public int perform(Call call) {
        return machine().bpf(call);
    }

    /** Takes over the file descriptor of anything but a map. */
    public Descriptor adopt(int number) {
        return adopt(number, null);
    }

    /** Takes over the file descriptor of a map, unless it throws. */
    public Descriptor adoptMap(int number) {
        Block info = info(number);
        return adopt(
                number,
                MapCreate.builder(info.get(Field.MAP_INFO_TYPE))
                        .keySize(info.get(Field.MAP_INFO_KEY_SIZE))
                        .valueSize(info.get(Field.MAP_INFO_VALUE_SIZE))
                        .build());
    }

    int openDescriptors() {
        return open.size();
    }

    /** Returns the id of a link. */
    public int linkId(Descriptor link) {
        return info(own(link).number()).get(Field.LINK_INFO_ID);
    }

    private Handle adopt(int number, @Nullable MapCreate shape) {
        Handle handle = new Handle(number, shape);
        open.add(handle);
        if (closed) {
            handle.close();
        }
        return handle;
    }

    /** A number from another kernel would name some other file here. */
    private Handle own(Descriptor descriptor) {
        if (descriptor instanceof Handle handle && handle.belongsTo(open)) {
            return handle;
        }
        throw new IllegalArgumentException("the descriptor belongs to another kernel");
    }

    private MapCreate shapeOf(Descriptor map) {
        MapCreate shape = own(map).shape;
        if (shape == null) {
            throw new BpfException("not a map", Errno.EINVAL);
        }
        return shape;
    }

    @Override
    public void close() {
        closed = true;
        // The machine first, so that closing descriptors does not wait for another thread's request.
        machine.close();
        open.forEach(Handle::close);
    }

    private final class Handle implements Descriptor {
        private final int number;
        private final @Nullable MapCreate shape;

        Handle(int number, @Nullable MapCreate shape) {
            this.number = number;
            this.shape = shape;
        }

        @SuppressWarnings("ReferenceEquality")
        boolean belongsTo(Set<Handle> table) {
            return table == open;
        }

        @Override
        public int number() {
            if (!open.contains(this)) {
                throw new IllegalStateException("the descriptor is closed");
            }
            return number;
        }

        @Override
        public void close() {
            if (open.remove(this)) {
                machine.closeDescriptor(number);
            }
        }
    }
}
