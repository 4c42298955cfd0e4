package dev.tacit.verification;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;

/** A safeguard to take out of the runtime, and the tests that must each notice its loss. */
enum Fault {
  READ_VALIDATION(
      Source.ENGINE + "InvisibleReads",
      "extendSnapshot(version);",
      "",
      "AnomalyTest#tornRead",
      "ExplorationTest#revocableTransactionsAreOpaqueAndObstructionFree"),
  SECOND_LOOK(
      Source.ENGINE + "InvisibleReads",
      "|| !isStillQuiet(key, version)",
      "",
      "ExplorationTest#revocableTransactionsAreOpaqueAndObstructionFree"),
  VERSION_ABOVE_THE_CLOCK(
      Source.ENGINE + "VersionClock",
      "Math.max(now, version) + 1",
      "version + 1",
      "AnomalyTest#tornReadBehindTheClock"),
  LINK(
      Source.ENGINE + "HelpingSteal",
      "guard.links().with(victim.author(), words)",
      "guard.links()",
      "LateStoreTest#committerWakesAfterTheValueReturned"),
  HELPERS_LINK(
      Source.ENGINE + "HelpingSteal",
      "seen.links().with(this, words)",
      "seen.links()",
      "LateStoreTest#helperWakesAfterTheValueReturned",
      "FreezingTest#othersFinishAndNoValueIsLost"),
  REPIN(
      Source.ENGINE + "HelpingSteal",
      "guard.links().repinned(own.under(key))",
      "guard.links()",
      "FreezingTest#othersFinishAndNoValueIsLost",
      "ExplorationTest#revocableTransactionsAreOpaqueAndObstructionFree"),
  REPAIR_FROM_THE_OWNER(
      Source.ENGINE + "Stealing",
      "guard.committedValue(pin)",
      "null",
      "LateStoreTest#repairKeepsWhatTheNextOwnerHasStored",
      "ExplorationTest#thievesAndHelpersLoseNoValue"),
  OREC_CHECK_IN_THE_SC(
      Source.ENGINE + "HelpingSteal",
      "|| !guard(key).isOwnedBy(commit)",
      "",
      "LateStoreTest#robbedCommitterBeginsNoStore"),
  HAND_OFF_WAIT(
      Source.RUNTIME + "txn/EngineLink",
      "domain.slots.awaitReadersOf(owned);",
      "",
      "HandOffTest#privatizerAwaitsAnEarlierCommit",
      "HandOffTest#nobodyLearnsOfTheHandOffWhileAnEarlierCommitCanStore",
      "ExplorationTest#noStoreLandsAfterAHandOff"),
  DRAIN_BETWEEN_TURNS(
      Source.RUNTIME + "turns/Gate",
      "else { slots.drain(); }",
      "",
      "HandOffTest#irrevocableAttemptAwaitsAnEarlierCommit",
      "ExplorationTest#transactionsAreOpaqueBesideIrrevocableOnes"),
  SECOND_PASS_OF_THE_DRAIN(
      Source.RUNTIME + "turns/CommitSlots",
      "awaitHolders(); awaitHolders();",
      "awaitHolders();",
      "HandOffTest#quiesceOutlastsThoseWhoInheritAnEarlierCommitsWords"),
  WAITERS_RECHECK(
      Source.RUNTIME + "txn/Sleep",
      "!txn.isCurrent()",
      "false",
      "WakeUpTest#writeBeforeTheWaiterRegisters",
      "ExplorationTest#noWakeUpIsLost"),
  WSTM_VALIDATION_OF_THE_SURVEY(
      Source.WSTM + "WstmProtocol",
      "isAfterSnapshot(highestVersion)",
      "false",
      "AnomalyTest#lostUpdateBeforeTheCommitBegins"),
  WSTM_VALIDATION(Source.WSTM + "WstmProtocol", "validateUnowned();", "", "AnomalyTest#writeSkew"),
  DSTM_VALIDATION(
      Source.DSTM + "DstmProtocol",
      "!tryValidateExposed(commit == null)",
      "self == null",
      "AnomalyTest#lostUpdate",
      "AnomalyTest#writeSkew"),
  DSTM_VALIDATION_PAST_ACTIVE_WRITERS(
      Source.DSTM + "DstmProtocol",
      "tryValidate(stealing != null)",
      "tryValidate(false)",
      "AnomalyTest#cycleThroughAReader");

  private static final class Source {
    static final String RUNTIME = "../../stm-api/src/main/java/dev/tacit/stm/internal/";
    static final String ENGINE = "../../stm-api/src/main/java/dev/tacit/stm/toolkit/";
    static final String WSTM = "../../stm-wstm/src/main/java/dev/tacit/wstm/";
    static final String DSTM = "../../stm-dstm/src/main/java/dev/tacit/dstm/";
  }

  private final String file;
  private final String safeguard;
  private final String replacement;

  @SuppressWarnings("ImmutableEnumChecker") // List.of makes it so.
  final List<String> tests;

  /** The safeguard is source text, in which a space stands for any white space. */
  Fault(String file, String safeguard, String replacement, String... tests) {
    this.file = file + ".java";
    this.safeguard = safeguard;
    this.replacement = replacement;
    this.tests = List.of(tests);
  }

  /** Returns the file's text without the safeguard, which must be there exactly once. */
  String patchedSource() throws IOException {
    String pattern = Pattern.quote(safeguard).replace(" ", "\\E\\s+\\Q");
    Matcher matcher = Pattern.compile(pattern).matcher(Files.readString(Path.of(file)));
    if (matcher.results().count() != 1) {
      throw new IllegalStateException(
          "%s no longer has exactly one `%s`. Update Fault.%s".formatted(file, safeguard, this));
    }
    return matcher.replaceFirst(Matcher.quoteReplacement(replacement));
  }

  /** Compiles a patched copy of the one file into the directory. The checkout stays as it is. */
  void plant(Path directory) throws IOException {
    Path copy = directory.resolve(Path.of(file).getFileName());
    Files.writeString(copy, patchedSource());
    String classPath = System.getProperty("java.class.path");
    String[] arguments = {
      "-proc:none", "-cp", classPath, "-d", directory.toString(), copy.toString()
    };
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    if (ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments) != 0) {
      throw new IllegalStateException(
          "Fault." + this + " does not compile:\n" + errors.toString(Charset.defaultCharset()));
    }
  }
}
