package dev.bpftwin.hosttests.guest;

import static dev.bpftwin.hosttests.guest.Cases.expect;
import static dev.bpftwin.hosttests.guest.Cases.expectFailure;
import static dev.bpftwin.hosttests.guest.Cases.spec;

import dev.bpftwin.host.Bpf;
import dev.bpftwin.host.BpfLink;
import dev.bpftwin.host.BpfMap;
import dev.bpftwin.host.BpfObject;
import dev.bpftwin.host.BpfProgram;
import dev.bpftwin.host.Hook;
import dev.bpftwin.host.NotPermittedException;
import dev.bpftwin.host.PinFolder;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.loader.ObjectSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;

/** Pins keep things alive past their creator. */
final class PinCases {
    private static final Path ROOT = Path.of("/sys/fs/bpf");

    private PinCases() {}

    public static void pinByPath(Bpf bpf) throws IOException {
        Path map = ROOT.resolve("map");
        Path program = ROOT.resolve("program");
        Path link = ROOT.resolve("link");
        int linkId;
        try (Bpf creator = Bpf.open(bpf.backend())) {
            BpfObject object = creator.load(spec("network"));
            object.map(".bss").pin(map);
            object.program("xdp_pass").pin(program);
            BpfLink attached = object.program("xdp_drop").attach(Hook.xdp("lo"));
            attached.pin(link);
            linkId = attached.id();
            expectFailure(BpfException.class, "EEXIST", () -> attached.pin(link));
            expectFailure(NotPermittedException.class, "BPF file system", () -> attached.pin(Path.of("/tmp/link")));
        }
        expect(false, NetworkCases.delivers());
        expectFailure(BadInputException.class, "expected a map", () -> bpf.pinnedMap(link));
        expectFailure(BpfException.class, "ENOENT", () -> bpf.pinnedMap(ROOT.resolve("absent")));
        try (BpfMap variables = bpf.pinnedMap(map);
                BpfProgram passing = bpf.pinnedProgram(program);
                BpfLink attached = bpf.pinnedLink(link)) {
            expect(linkId, attached.id());
            expect((byte) 1, variables.lookup(new byte[4]).orElseThrow()[0]);
            attached.update(passing);
            expect(true, NetworkCases.delivers());
            Files.delete(link);
            Files.delete(program);
            Files.delete(map);
        }
        awaitFreeInterface(bpf);
    }

    /** The kernel lets go of a deleted pin a little later, and the next case needs the interface. */
    private static void awaitFreeInterface(Bpf bpf) {
        try (BpfObject object = bpf.load(spec("network"))) {
            for (int attempt = 0; ; attempt++) {
                try {
                    object.program("xdp_pass").attach(Hook.xdp("lo")).close();
                    return;
                } catch (BpfException e) {
                    if (attempt == 500) {
                        throw e;
                    }
                    LockSupport.parkNanos(20_000_000);
                }
            }
        }
    }

    public static void pinByFolderDescriptor(Bpf bpf) throws IOException {
        Path before = Files.createDirectory(ROOT.resolve(bpf.backend() + "-before"));
        Path after = ROOT.resolve(bpf.backend() + "-after");
        try (BpfObject object = bpf.load(spec("tracing"));
                BpfLink link = object.program("tasks").attach();
                PinFolder folder = bpf.pinFolder(before)) {
            Files.move(before, after);
            folder.pin("map", object.map("table"));
            folder.pin("program", object.program("fentry"));
            folder.pin("link", link);
            expect(true, Files.exists(after.resolve("map")));
            expect(object.map("table").id(), folder.map("map").id());
            expect(link.id(), folder.link("link").id());

            BpfLink fromPin = folder.program("program").attach();
            TracingCases.mkdir();
            fromPin.close();
            expect(1L, object.variable("hits").getLong());
        }
    }

    public static void pinByName(Bpf bpf) throws IOException {
        ObjectSpec plain = spec("tracing");
        ObjectSpec pinning = plain.withMap(plain.map("table").orElseThrow().withPinned(true));
        try (BpfObject first = bpf.load(pinning)) {
            first.map("table").update(7, 8);
        }
        try (BpfObject second = bpf.load(pinning)) {
            expect(8L, second.map("table").lookup(7).orElseThrow());
        }
        Files.delete(ROOT.resolve("table"));
    }
}
