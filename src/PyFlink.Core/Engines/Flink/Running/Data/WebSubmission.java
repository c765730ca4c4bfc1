import java.io.File;
import java.io.FileOutputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.util.Iterator;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.dag.Pipeline;
import org.apache.flink.client.ClientUtils;
import org.apache.flink.client.deployment.application.WebSubmissionJobClient;
import org.apache.flink.client.program.PackagedProgram;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.DefaultExecutorServiceLoader;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.PipelineExecutor;
import org.apache.flink.core.execution.PipelineExecutorFactory;
import org.apache.flink.core.execution.PipelineExecutorServiceLoader;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.JobVertex;
import org.apache.flink.streaming.api.graph.StreamGraph;

/**
 * Starts a program as Flink's DetachedApplicationRunner does for a web submission: it may start
 * one job, and cannot ask after it. The job is then run here, or only planned.
 *
 * <p>Janino compiles this too. See LocalFlink.
 */
public class WebSubmission
        implements Callable, PipelineExecutorServiceLoader, PipelineExecutorFactory, PipelineExecutor {
    private static final String ATTACHED = "execution.attached";

    private final Configuration settings;
    private final PackagedProgram program;

    public WebSubmission(Configuration settings, PackagedProgram program) {
        this.settings = settings;
        this.program = program;
    }

    public Object call() throws Exception {
        boolean enforceSingleJobExecution = true;
        boolean suppressSysout = false;
        settings.setString(ATTACHED, "false");
        ClientUtils.executeProgram(this, settings, program, enforceSingleJobExecution, suppressSysout);
        return null;
    }

    public CompletableFuture execute(Pipeline pipeline, Configuration options, ClassLoader loader)
            throws Exception {
        String folder = System.getenv("PYFLINK_SDK_PLAN");
        JobID job = folder == null
                ? run(pipeline, options, loader)
                : plan((StreamGraph) pipeline, loader, new File(folder));
        return CompletableFuture.completedFuture(new WebSubmissionJobClient(job));
    }

    private static JobID run(Pipeline pipeline, Configuration options, ClassLoader loader)
            throws Exception {
        // A local cluster refuses a detached job.
        Configuration local = new Configuration(options);
        local.setString(ATTACHED, "true");
        PipelineExecutorFactory factory = new DefaultExecutorServiceLoader().getExecutorFactory(local);
        return ((JobClient) factory.getExecutor(local).execute(pipeline, local, loader).get()).getJobID();
    }

    /** Writes the operators' settings, which hold their functions, and then the graph. */
    private static JobID plan(StreamGraph graph, ClassLoader loader, File folder) throws Exception {
        Thread.currentThread().setContextClassLoader(loader);
        JobGraph job = graph.getJobGraph();
        ObjectOutputStream operators =
                new ObjectOutputStream(new FileOutputStream(new File(folder, "operators.bin")));
        Iterator vertices = job.getVertices().iterator();
        while (vertices.hasNext()) {
            operators.writeObject(((JobVertex) vertices.next()).getConfiguration());
        }
        operators.close();

        byte[] json = graph.getStreamingPlanAsJSON().getBytes("UTF-8");
        Files.write(new File(folder, "plan.json").toPath(), json);
        return job.getJobID();
    }

    public PipelineExecutorFactory getExecutorFactory(Configuration options) {
        return this;
    }

    public PipelineExecutor getExecutor(Configuration options) {
        return this;
    }

    public boolean isCompatibleWith(Configuration options) {
        return true;
    }

    public String getName() {
        return "web-submission";
    }

    /** Only Flink's help text asks. */
    public Stream getExecutorNames() {
        throw new UnsupportedOperationException();
    }
}
