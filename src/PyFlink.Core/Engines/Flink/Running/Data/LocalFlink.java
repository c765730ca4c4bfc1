import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.URLDecoder;
import java.util.Iterator;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.flink.client.cli.CliFrontend;
import org.apache.flink.client.program.PackagedProgram;
import org.apache.flink.client.program.ProgramInvocationException;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.GlobalConfiguration;
import org.apache.flink.runtime.security.SecurityConfiguration;
import org.apache.flink.runtime.security.SecurityUtils;
import org.codehaus.janino.SimpleCompiler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Does `flink run` for each line of its input, in one JVM, and ends when the input does. Jobs
 * therefore outlive their script, and a second script finds Flink warm.
 *
 * <p>Janino, which Flink carries, compiles this at each start, so that no JDK is needed. It knows
 * no lambdas, generics or static methods of interfaces.
 */
public class LocalFlink extends CliFrontend implements Runnable, Thread.UncaughtExceptionHandler {
    private static final Logger LOG = LoggerFactory.getLogger("LocalFlink");

    private final LinkedBlockingQueue scripts = new LinkedBlockingQueue();

    LocalFlink(Configuration configuration, String folder) {
        super(configuration, CliFrontend.loadCustomCommandLines(configuration, folder));
    }

    /** Each argument is an option of Flink's, as key=value. */
    public static void main(String[] options) throws Exception {
        String folder = CliFrontend.getConfigurationDirectoryFromEnv();
        Configuration configuration = GlobalConfiguration.loadConfiguration(folder);
        for (int i = 0; i < options.length; i++) {
            String[] option = options[i].split("=", 2);
            configuration.setString(option[0], option[1]);
        }

        LocalFlink flink = new LocalFlink(configuration, folder);
        SecurityUtils.install(new SecurityConfiguration(configuration));
        Thread.setDefaultUncaughtExceptionHandler(flink);
        new Thread(flink, "scripts").start();

        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            flink.scripts.add(line);
        }

        // Whoever started us is gone.
        ProcessHandle self = (ProcessHandle) ProcessHandle.class.getMethod("current").invoke(null);
        Iterator children = self.descendants().iterator();
        while (children.hasNext()) {
            ((ProcessHandle) children.next()).destroyForcibly();
        }
        Runtime.getRuntime().halt(0);
    }

    public void run() {
        while (true) {
            try {
                String[] arguments = ((String) scripts.take()).split(" ", -1);
                for (int i = 0; i < arguments.length; i++) {
                    arguments[i] = URLDecoder.decode(arguments[i], "UTF-8");
                }
                run(arguments);
                LOG.info("The script has ended.");
            } catch (Throwable failure) {
                LOG.info("The script has ended.", failure);
            }
        }
    }

    protected void executeProgram(Configuration settings, PackagedProgram program)
            throws ProgramInvocationException {
        String source = System.getenv("PYFLINK_SDK_SUBMISSION");
        if (source == null) {
            super.executeProgram(settings, program);
            return;
        }

        try {
            Class submission = new SimpleCompiler(source).getClassLoader().loadClass("WebSubmission");
            ((Callable) submission.getConstructors()[0].newInstance(settings, program)).call();
        } catch (Exception failure) {
            throw new ProgramInvocationException(failure);
        }
    }

    /** Threads of Hadoop and Kafka outlive their job, and then miss its classes. */
    public void uncaughtException(Thread thread, Throwable failure) {
        LoggerFactory.getLogger(Thread.class).warn("{} has died.", thread.getName(), failure);
    }
}
