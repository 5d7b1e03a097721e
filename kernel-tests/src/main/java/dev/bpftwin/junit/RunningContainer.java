package dev.bpftwin.junit;

import com.github.dockerjava.api.async.ResultCallback;
import com.github.dockerjava.api.command.CreateContainerCmd;
import com.github.dockerjava.api.model.Capability;
import com.github.dockerjava.api.model.Frame;
import com.github.dockerjava.api.model.HostConfig;
import com.github.dockerjava.api.model.LogConfig;
import com.github.dockerjava.api.model.StreamType;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.Sandbox;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.utility.DockerImageName;
import org.testcontainers.utility.MountableFile;

/**
 * A container that is attached to by the standard streams of its main process. That needs no network and no shared
 * folder, and the container ends when the connection does, even if the JVM is killed.
 */
final class RunningContainer implements Sandbox.Running {
    private static final int ANYONE_MAY_RUN = 0755;

    private final Pipe requests = pipe();
    private final Pipe replies = pipe();
    private final Consumer<byte[]> errors;
    private final Frames frames = new Frames();
    private final Container container;

    private RunningContainer(String image, Consumer<byte[]> errors) {
        this.errors = errors;
        container = new Container(image);
    }

    static String engineArchitecture(String image) {
        try {
            return String.valueOf(DockerClientFactory.instance().getInfo().getArchitecture());
        } catch (RuntimeException e) {
            throw unavailable(image, e);
        }
    }

    static Sandbox.Running start(String image, Sandbox.Command command, Consumer<byte[]> errors) {
        RunningContainer running = new RunningContainer(image, errors);
        try {
            command.files()
                    .forEach((path, file) -> running.container.withCopyToContainer(
                            MountableFile.forHostPath(file, ANYONE_MAY_RUN), path));
            running.container
                    .withNetworkMode("none")
                    .withCreateContainerCmdModifier(create -> configure(create, command));
            running.container.start();
            return running;
        } catch (RuntimeException e) {
            running.close();
            throw unavailable(image, e);
        }
    }

    private static void configure(CreateContainerCmd create, Sandbox.Command command) {
        create.withEntrypoint(command.words()).withCmd(List.of());
        create.withAttachStdin(true).withStdinOpen(true).withStdInOnce(true);
        // A log would keep a copy of every reply.
        HostConfig host = Objects.requireNonNull(create.getHostConfig())
                .withAutoRemove(true)
                .withLogConfig(new LogConfig(LogConfig.LoggingType.NONE));
        if (command.callsBpf()) {
            create.withUser("0");
            host.withCapAdd(Capability.SYS_ADMIN, Capability.NET_ADMIN, Capability.SYSLOG);
        }
    }

    private static KernelUnavailableException unavailable(String image, RuntimeException e) {
        Throwable root = e;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return new KernelUnavailableException("cannot run a container of " + image + ": " + root.getMessage(), e);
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
                errors.accept(payload);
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
