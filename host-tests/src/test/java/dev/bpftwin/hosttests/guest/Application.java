package dev.bpftwin.hosttests.guest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What the agent is loaded into. With an argument, it waits for that file to appear. */
public final class Application {
    private Application() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        System.out.println("application started");
        while (arguments.length > 0 && !Files.exists(Path.of(arguments[0]))) {
            Thread.sleep(200);
        }
        System.out.println("application read " + Files.readAllBytes(Path.of("/tmp/ours")).length + " bytes");
    }
}
