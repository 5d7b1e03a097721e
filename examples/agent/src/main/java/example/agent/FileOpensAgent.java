package example.agent;

import dev.bpftwin.host.Bpf;
import dev.bpftwin.host.BpfLink;
import dev.bpftwin.host.BpfObject;
import dev.bpftwin.host.Event;
import dev.bpftwin.host.RingBuffer;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Loader;
import dev.bpftwin.loader.ObjectSpec;
import dev.bpftwin.loader.Preset;
import dev.bpftwin.loader.ProgramResult;
import dev.bpftwin.verifier.ModelKernel;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Prints each file that this JVM opens. Where it cannot, it says why, and the application runs on. */
public final class FileOpensAgent {
    private static final String OBJECT = "file_opens.o";
    // The layout of struct event.
    private static final int THREAD = 0;
    private static final int PATH = 4;

    private FileOpensAgent() {}

    /** Starts the agent from {@code -javaagent}. */
    public static void premain(@Nullable String arguments) {
        agentmain(arguments);
    }

    /** Starts the agent in a JVM that is running. */
    public static void agentmain(@Nullable String arguments) {
        Bpf bpf = null;
        try {
            bpf = Bpf.open();
            watch(bpf);
        } catch (IOException | RuntimeException | LinkageError e) {
            // Anything that premain throws would end the JVM.
            say("not watching: " + Objects.requireNonNullElse(e.getMessage(), e));
            if (bpf != null) {
                bpf.close();
            }
        }
    }

    private static void watch(Bpf bpf) throws IOException {
        ObjectSpec spec = forThisProcess();
        check(spec, bpf);
        BpfObject object = bpf.load(spec);
        RingBuffer events = object.map("events").ringBuffer();
        BpfLink link = object.program("on_open").attach();
        say("watching, through " + bpf.backend());

        Thread reader = new Thread(() -> read(events), "file-opens");
        reader.setDaemon(true);
        reader.start();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try (bpf) {
                link.close();
                events.consume(FileOpensAgent::print);
                say("done, " + object.variable("lost").getLong() + " events lost");
            }
        }));
    }

    private static ObjectSpec forThisProcess() throws IOException {
        Path namespace = Path.of("/proc/self/ns/pid");
        try (InputStream in = Objects.requireNonNull(FileOpensAgent.class.getResourceAsStream(OBJECT), OBJECT)) {
            return ObjectSpec.parse(OBJECT, in.readAllBytes())
                    .withPresets(List.of(
                            Preset.parse("process = " + ProcessHandle.current().pid()),
                            Preset.parse("namespace_device = " + Files.getAttribute(namespace, "unix:dev")),
                            Preset.parse("namespace_inode = " + Files.getAttribute(namespace, "unix:ino"))));
        }
    }

    /** Asks the model of this kernel. Where the model cannot tell, the kernel's own verifier decides. */
    private static void check(ObjectSpec spec, Bpf bpf) {
        try (ModelKernel model = ModelKernel.of(bpf.facts())) {
            for (ProgramResult result : Loader.on(model).check(spec, LoadOptions.DEFAULT)) {
                if (result.verdict() == Verdict.REJECTED) {
                    throw new IllegalStateException("the model says " + result);
                }
                say("the model says " + result);
            }
        }
    }

    private static void read(RingBuffer events) {
        try {
            events.run(FileOpensAgent::print);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static void print(Event event) {
        // A file's name may hold anything, and this goes to a terminal.
        String path = event.getString(PATH, event.size()).replaceAll("\\p{Cc}", "?");
        say("thread " + event.getInt(THREAD) + " opened " + path);
    }

    private static void say(String message) {
        System.err.println("[file-opens] " + message);
    }
}
