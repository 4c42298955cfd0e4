package dev.tacit.maven;

import java.util.Map;
import java.util.Properties;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.apache.maven.project.MavenProject;

/** Adds the agent's flag to the property from which Surefire and Failsafe start their JVM. */
@Mojo(
    name = "prepare-agent",
    defaultPhase = LifecyclePhase.INITIALIZE,
    requiresDependencyCollection = ResolutionScope.TEST,
    threadSafe = true)
@SuppressWarnings("NullAway.Init") // Maven sets the parameters
public final class PrepareAgentMojo extends AbstractMojo {
  // No property starts with "tacit.", since an agent that sees one takes it as an option.

  /** The agent's options, as {@code key=value,key=value}. */
  @Parameter(property = "tacit-maven.options")
  private String options = "";

  /** The property to add the flag to. */
  @Parameter(property = "tacit-maven.propertyName", defaultValue = "argLine")
  private String propertyName;

  /** Adds no flag. The property is still defined, so that a reference to it resolves. */
  @Parameter(property = "tacit-maven.skip", defaultValue = "false")
  private boolean skip;

  @Parameter(defaultValue = "${project}", readonly = true, required = true)
  private MavenProject project;

  @Parameter(defaultValue = "${session}", readonly = true, required = true)
  private MavenSession session;

  @Parameter(defaultValue = "${plugin.artifactMap}", readonly = true, required = true)
  private Map<String, Artifact> ownArtifacts;

  @Override
  public void execute() throws MojoFailureException {
    Properties properties = project.getProperties();
    properties.putIfAbsent(propertyName, "");
    if (skip) {
      getLog().info("Skipped.");
      return;
    }
    Artifact agent = ownArtifacts.get("dev.tacit:agent");
    if (agent == null) {
      throw new MojoFailureException("The plug-in lacks its dependency dev.tacit:agent");
    }
    checkVersions(agent);
    String line = ArgLine.withAgent(properties.getProperty(propertyName), agent.getFile(), options);
    properties.setProperty(propertyName, line);
    getLog().info(propertyName + " set to " + line);
    if (session.getUserProperties().containsKey(propertyName)) {
      getLog()
          .warn(
              "-D%s on the command line hides the agent's flag; set the property in the pom"
                  .formatted(propertyName));
    }
    for (String name : session.getUserProperties().stringPropertyNames()) {
      if (name.startsWith("tacit.")) {
        getLog()
            .warn(
                "-D%s reaches the tests only after the agent has started; use the plug-in's <options>"
                    .formatted(name));
      }
    }
  }

  /** The API on a test's class path takes the place of the agent's own copy. */
  private void checkVersions(Artifact agent) throws MojoFailureException {
    for (Artifact used : project.getArtifacts()) {
      if (used.getGroupId().equals(agent.getGroupId())
          && !used.getBaseVersion().equals(agent.getBaseVersion())) {
        throw new MojoFailureException(
            "The project uses %s, but the plug-in's agent is %s; give them the same version"
                .formatted(used.getId(), agent.getBaseVersion()));
      }
    }
  }
}
