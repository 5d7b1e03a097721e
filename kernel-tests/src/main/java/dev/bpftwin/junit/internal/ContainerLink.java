package dev.bpftwin.junit.internal;

import com.github.dockerjava.api.async.ResultCallback;
import com.github.dockerjava.api.model.Capability;
import com.github.dockerjava.api.model.Frame;
import com.github.dockerjava.api.model.LogConfig;
import com.github.dockerjava.api.model.StreamType;
import dev.bpftwin.bridge.internal.Link;
import dev.bpftwin.bridge.internal.Stub;
import dev.bpftwin.bridge.internal.Tail;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.internal.vm.Qemu;
import dev.bpftwin.kernels.internal.vm.StubFiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.images.builder.Transferable;
import org.testcontainers.utility.DockerImageName;
import org.testcontainers.utility.MountableFile;

/**
 * A container whose main process is the stub, attached to by its standard streams. That needs no network and no shared
 * folder, and the container ends when the connection does, even if the JVM is killed.
 */
public final class ContainerLink implements Link {
    private static final String STUB = "/bpftwin-stub";
    private static final String KERNEL = "/bpftwin-kernel";
    private static final String INITRAMFS = "/bpftwin-initramfs";
    private static final int ANYONE_MAY_RUN = 0755;

    private final Pipe requests = pipe();
    private final Pipe replies = pipe();
    private final Tail errors = new Tail();
    private final Frames frames = new Frames();
    private final Container container;

    private ContainerLink(String image) {
        container = new Container(image);
    }

    /** Runs the stub against the engine's own kernel. */
    public static Link serve(String image, String patience) {
        return start(
                image,
                List.of(STUB, "serve", patience),
                container -> container.withCreateContainerCmdModifier(
                        create -> Objects.requireNonNull(create.withUser("0").getHostConfig())
                                .withCapAdd(Capability.SYS_ADMIN, Capability.NET_ADMIN, Capability.SYSLOG)));
    }

    /** Runs a VM. */
    public static Link boot(String image, Path kernel) {
        return start(
                image,
                Qemu.command(STUB, Qemu.PROGRAM, KERNEL, INITRAMFS, false),
                container -> container
                        .withCopyToContainer(MountableFile.forHostPath(kernel, ANYONE_MAY_RUN), KERNEL)
                        .withCopyToContainer(Transferable.of(StubFiles.initramfs()), INITRAMFS));
    }

    private static Link start(String image, List<String> command, Consumer<Container> setUp) {
        ContainerLink link = new ContainerLink(image);
        try {
            byte[] stub = Stub.bytes(
                    String.valueOf(DockerClientFactory.instance().getInfo().getArchitecture()));
            link.container
                    .withNetworkMode("none")
                    .withCopyToContainer(Transferable.of(stub, ANYONE_MAY_RUN), STUB)
                    .withCreateContainerCmdModifier(create -> {
                        create.withEntrypoint(command).withCmd(List.of());
                        create.withAttachStdin(true).withStdinOpen(true).withStdInOnce(true);
                        // A log would keep a copy of every reply.
                        Objects.requireNonNull(create.getHostConfig())
                                .withAutoRemove(true)
                                .withLogConfig(new LogConfig(LogConfig.LoggingType.NONE));
                    });
            setUp.accept(link.container);
            link.container.start();
            return link;
        } catch (RuntimeException e) {
            link.close();
            Throwable root = e;
            while (root.getCause() != null) {
                root = root.getCause();
            }
            throw new KernelUnavailableException(
                    ("cannot run a container of " + image + ": " + root.getMessage() + "\n" + link.lastWords()).strip(),
                    e);
        }
    }

    @Override
    public InputStream input() {
        return Channels.newInputStream(replies.source());
    }

    @Override
    public OutputStream output() {
        return Channels.newOutputStream(requests.sink());
    }

    @Override
    public void abort() {
        closeAll(replies.source(), requests.sink());
    }

    @Override
    public String lastWords() {
        return errors.lines();
    }

    @Override
    public void close() {
        abort();
        container.stop();
        closeAll(frames, replies.sink(), requests.source());
    }

    private static Pipe pipe() {
        try {
            return Pipe.open();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void closeAll(Closeable... ends) {
        for (Closeable end : ends) {
            try {
                end.close();
            } catch (IOException e) {
                // It is of no more use either way.
            }
        }
    }

    @SuppressWarnings("try") // inherited from Testcontainers
    private final class Container extends GenericContainer<Container> {
        Container(String image) {
            super(DockerImageName.parse(image));
        }

        /** Attaches before the start, so as not to miss the greeting. */
        @Override
        protected void containerIsCreated(String id) {
            try {
                getDockerClient()
                        .attachContainerCmd(id)
                        .withStdIn(Channels.newInputStream(requests.source()))
                        .withStdOut(true)
                        .withStdErr(true)
                        .withFollowStream(true)
                        .exec(frames)
                        .awaitStarted(1, TimeUnit.MINUTES);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new KernelUnavailableException("interrupted", e);
            }
        }
    }

    private final class Frames extends ResultCallback.Adapter<Frame> {
        @Override
        public void onNext(Frame frame) {
            byte[] payload = frame.getPayload();
            if (frame.getStreamType() == StreamType.STDERR) {
                errors.add(payload, payload.length);
                return;
            }
            try {
                for (ByteBuffer rest = ByteBuffer.wrap(payload); rest.hasRemaining(); ) {
                    replies.sink().write(rest);
                }
            } catch (IOException e) {
                closeAll(replies.sink());
            }
        }

        @Override
        public void onError(Throwable cause) {
            onComplete();
        }

        @Override
        public void onComplete() {
            closeAll(replies.sink(), requests.sink());
            super.onComplete();
        }
    }
}
