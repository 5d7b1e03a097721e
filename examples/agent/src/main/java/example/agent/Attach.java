package example.agent;

import com.sun.tools.attach.AgentInitializationException;
import com.sun.tools.attach.AgentLoadException;
import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;

/** Loads the agent into a running JVM: {@code java -jar file-opens-agent.jar PID}. */
public final class Attach {
    private Attach() {}

    public static void main(String[] arguments) throws URISyntaxException {
        if (arguments.length != 1 || !arguments[0].matches("[1-9]\\d{0,8}")) {
            System.err.println("usage: java -jar file-opens-agent.jar PID");
            System.exit(2);
        }
        Path jar = Path.of(
                Attach.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        try {
            VirtualMachine jvm = VirtualMachine.attach(arguments[0]);
            try {
                jvm.loadAgent(jar.toString());
            } finally {
                jvm.detach();
            }
        } catch (IOException | AttachNotSupportedException | AgentLoadException | AgentInitializationException e) {
            System.err.println("cannot load the agent into process " + arguments[0] + ": " + e.getMessage());
            System.exit(1);
        }
    }
}
