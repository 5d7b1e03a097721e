package dev.bpftwin.hosttests.guest;

import static dev.bpftwin.hosttests.guest.Cases.expect;
import static dev.bpftwin.hosttests.guest.Cases.expectFailure;
import static dev.bpftwin.hosttests.guest.Cases.spec;

import dev.bpftwin.bridge.TestRun;
import dev.bpftwin.host.BadProgramException;
import dev.bpftwin.host.Bpf;
import dev.bpftwin.host.BpfLink;
import dev.bpftwin.host.BpfObject;
import dev.bpftwin.host.BpfProgram;
import dev.bpftwin.host.Event;
import dev.bpftwin.host.Hook;
import dev.bpftwin.host.PerfBuffer;
import dev.bpftwin.kernel.BpfException;
import dev.bpftwin.loader.LoadOptions;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** Each link has to stop a datagram on the VM's loopback interface, and to let the next through once it is closed. */
final class NetworkCases {
    private static final TestRun PACKET = TestRun.of(new byte[64]);

    private NetworkCases() {}

    public static void xdp(Bpf bpf) throws IOException {
        blocks(bpf, "xdp_drop", Hook.xdp("lo"));
        blocks(bpf, "xdp_drop", Hook.genericXdp("lo"));
        expectFailure(BpfException.class, "interface absent0", () -> blocks(bpf, "xdp_drop", Hook.xdp("absent0")));
        expectFailure(BpfException.class, "section suits", () -> blocks(bpf, "tc_drop", Hook.xdp("lo")));
    }

    public static void tcx(Bpf bpf) throws IOException {
        blocks(bpf, "tc_drop", Hook.tcxIngress("lo"));
        blocks(bpf, "tc_drop", Hook.tcxEgress("lo"));
    }

    public static void cgroup(Bpf bpf) throws IOException {
        blocks(bpf, "cgroup_drop", Hook.cgroup(Path.of("/sys/fs/cgroup")));
        expectFailure(BpfException.class, "cgroup v2", () -> blocks(bpf, "cgroup_drop", Hook.cgroup(Path.of("/tmp"))));
    }

    public static void socketLookup(Bpf bpf) throws IOException {
        blocks(bpf, "lookup_drop", Hook.socketLookup(Path.of("/proc/self/ns/net")));
    }

    public static void netfilter(Bpf bpf) throws IOException {
        blocks(bpf, "netfilter_drop", Hook.netfilter(Hook.IpFamily.IPV4, Hook.NetfilterPoint.INPUT, -10));
    }

    public static void linkUpdateOutlivesTheOldObject(Bpf bpf) throws IOException {
        BpfObject old = bpf.load(spec("network"));
        try (BpfObject fresh = bpf.load(spec("network"));
                BpfLink link = old.program("xdp_drop").attach(Hook.xdp("lo"))) {
            old.close();
            expect(false, delivers());
            link.update(fresh.program("xdp_pass"));
            expect(true, delivers());
            expect(1L, fresh.variable("hits").getLong());
        }
    }

    public static void closingTheKernelDetaches(Bpf bpf) throws IOException {
        try (Bpf other = Bpf.open(bpf.backend())) {
            other.load(spec("network")).program("xdp_drop").attach(Hook.xdp("lo"));
            expect(false, delivers());
        }
        expect(true, delivers());
    }

    public static void functionReplacement(Bpf bpf) {
        try (BpfObject target = bpf.load(spec("network"));
                BpfObject extension = bpf.load(
                        spec("network"),
                        LoadOptions.builder()
                                .targetProgram("replacement", target.asTarget("dispatcher"))
                                .build())) {
            expectFailure(BadProgramException.class, "no program with that", () -> target.program("replacement"));
            BpfLink link = extension.program("replacement").attach();
            expect(1, target.program("dispatcher").testRun(PACKET).returnValue());
            link.close();
            expect(2, target.program("dispatcher").testRun(PACKET).returnValue());
        }
    }

    public static void structOpsAndItsUpdate(Bpf bpf) throws IOException {
        Path chosen = Path.of("/proc/sys/net/ipv4/tcp_congestion_control");
        try (BpfObject object = bpf.load(spec("congestion"));
                BpfLink link = object.map("one").attach()) {
            Files.writeString(chosen, "signing");
            connect();
            expect(1L, object.variable("signature").getLong());
            link.update(object.map("two"));
            // The default holds on to the table that had the name when it was chosen.
            Files.writeString(chosen, "signing");
            connect();
            expect(2L, object.variable("signature").getLong());
        } finally {
            Files.writeString(chosen, "cubic");
        }
        expectFailure(IOException.class, "No such file", () -> Files.writeString(chosen, "signing"));
    }

    public static void perfBufferWrapsAndCountsLosses(Bpf bpf) throws InterruptedException {
        try (BpfObject object = bpf.load(spec("network"));
                PerfBuffer buffer = object.map("samples").perfBuffer(4096)) {
            BpfProgram program = object.program("sample");
            List<Long> seen = new ArrayList<>();
            Consumer<Event> handler = event -> {
                expect(~event.getLong(0), event.getLong(32));
                seen.add(event.getLong(0));
            };
            expect(0, buffer.poll(Duration.ofMillis(1), handler));
            for (int round = 0; round < 4; round++) {
                program.testRun(PACKET.repeated(50));
                expect(50, buffer.poll(Duration.ofSeconds(10), handler));
            }
            expect(LongStream.range(0, 200).boxed().toList(), seen);
            expect(0L, buffer.lost());

            program.testRun(PACKET.repeated(200));
            int kept = buffer.consume(handler);
            program.testRun(PACKET);
            expect(1, buffer.consume(handler));
            expect(true, kept < 200);
            expect(200L - kept, buffer.lost());
        }
    }

    private static void blocks(Bpf bpf, String program, Hook hook) throws IOException {
        try (BpfObject object = bpf.load(spec("network"))) {
            BpfLink link = object.program(program).attach(hook);
            boolean delivered = delivers();
            link.close();
            long hits = object.variable("hits").getLong();
            expect(false, delivered);
            expect(true, hits > 0);
            expect(true, delivers());
            expect(hits, object.variable("hits").getLong());
        }
    }

    static boolean delivers() throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        try (DatagramSocket socket = new DatagramSocket(0, loopback)) {
            // Loopback delivers within the send, so this wait only ever runs out.
            socket.setSoTimeout(30);
            DatagramPacket packet = new DatagramPacket(new byte[1], 1, loopback, socket.getLocalPort());
            try {
                socket.send(packet);
                socket.receive(packet);
                return true;
            } catch (SocketTimeoutException | SocketException e) {
                return false;
            }
        }
    }

    private static void connect() throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Socket client = new Socket(server.getInetAddress(), server.getLocalPort());
                Socket accepted = server.accept()) {
            // A reset, so that no packet of this connection is left for a later case to count.
            client.setSoLinger(true, 0);
            accepted.setSoLinger(true, 0);
        }
    }
}
