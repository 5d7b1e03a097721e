package dev.bpftwin.hosttests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Runs the contract again, on the oldest Java that the library supports. */
public class Java17Test {
    @Test
    void threeBackendsKeepTheContract() {
        Tools.requireRoot();
        Tools.object("contract");
        String output = Tools.run(
                Tools.java(17),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                Tools.join(Tools.classPath()),
                Java17Test.class.getName());
        assertThat(output).containsPattern("Java 17, \\[JNI, JNA, JNR]: ([1-9]\\d*) of \\1 passed");
    }

    public static void main(String[] arguments) {
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(
                                        selectClass(MapContractTest.class),
                                        selectClass(BufferContractTest.class),
                                        selectClass(MannersContractTest.class))
                                .build(),
                        listener);
        TestExecutionSummary summary = listener.getSummary();
        StringWriter failures = new StringWriter();
        summary.printFailuresTo(new PrintWriter(failures), 12);
        System.out.println(failures + "Java " + Runtime.version().feature() + ", " + Contract.backends() + ": "
                + summary.getTestsSucceededCount() + " of " + summary.getTestsFoundCount() + " passed");
        System.exit(summary.getTotalFailureCount() == 0 ? 0 : 1);
    }
}
