package dev.tacit.maven;

import dev.tacit.agent.guard.Guard;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;

/**
 * Fails the build on an {@code @Atomic} that cannot work, and makes every other such method throw
 * when the agent is missing.
 */
@Mojo(
    name = "guard",
    defaultPhase = LifecyclePhase.PROCESS_CLASSES,
    requiresDependencyResolution = ResolutionScope.COMPILE,
    threadSafe = true)
@SuppressWarnings("NullAway.Init") // Maven sets the parameters
public final class GuardMojo extends AbstractMojo {
  /** The folders and jars to guard. The default is the project's classes. */
  @Parameter private List<File> paths = List.of();

  /** Leaves the classes as they are. */
  @Parameter(property = "tacit-maven.skip", defaultValue = "false")
  private boolean skip;

  @Parameter(defaultValue = "${project.build.outputDirectory}", readonly = true, required = true)
  private File classes;

  @Parameter(defaultValue = "${project.compileClasspathElements}", readonly = true, required = true)
  private List<String> classPath;

  @Override
  public void execute() throws MojoFailureException {
    if (skip || (paths.isEmpty() && !Files.exists(classes.toPath()))) {
      getLog().info(skip ? "Skipped." : "No classes to guard.");
      return;
    }
    Guard.Report report =
        Guard.run(
            (paths.isEmpty() ? List.of(classes) : paths).stream().map(File::toPath).toList(),
            classPath.stream().map(Path::of).toList());
    report.warnings().forEach(getLog()::warn);
    List<String> errors =
        Stream.concat(report.misuses().stream(), report.failures().stream()).toList();
    if (!errors.isEmpty()) {
      throw new MojoFailureException(report.summary() + "\n" + String.join("\n", errors));
    }
    getLog().info(report.summary());
  }
}
