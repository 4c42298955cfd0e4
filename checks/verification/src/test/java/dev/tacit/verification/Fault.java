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
      Source.RUNTIME + "turns/SlotTable",
      "awaitHolders(); awaitHolders();",
      "awaitHolders();",
      "HandOffTest#quiesceOutlastsThoseWhoInheritAnEarlierCommitsWords"),
  SIGNATURE(
      Source.RUNTIME + "turns/Slot",
      "fourth = parts[DRAFT + 3];",
      "",
      "SlotTableTest#signatureHasEachKeyThatWasReadAndNoNeighbour"),
  SIGNATURE_OF_A_LONG_LOG(
      Source.RUNTIME + "turns/Slot",
      "signed == reads.size() ? 0 : -1",
      "0",
      "SlotTableTest#logTooLongToSignHoldsUpEveryCommit"),
  CLAIM_BEFORE_TRIMMING(
      Source.RUNTIME + "turns/SlotTable",
      "!seen[fewer.length].tryClaim(holder)",
      "false",
      "SlotTableTest#busySlotStaysInService"),
  LOOK_AT_THE_SERVICE_AFTER_A_CLAIM(
      Source.RUNTIME + "turns/SlotTable",
      "slot.number < serving.length",
      "true",
      "SlotTableTest#slotThatIsTrimmedUnderItsClaimantIsGivenUp"),
  LOOK_AT_THE_TURN_AFTER_SITTING(
      Source.RUNTIME + "turns/Gate",
      "seats.leave(seat); return Seats.NONE;",
      "return seat;",
      "SeatsTest#readerThatSatUnseenGivesWayToTheWriter",
      "WaysExplorationTest#readersAndWritersAreOpaque"),
  MARK_OF_THE_READERS(
      Source.RUNTIME + "turns/Gate",
      "Turn.withReaders(seen)",
      "seen",
      "SeatsTest#writerAwaitsTheSeats"),
  WAIT_FOR_THE_SEATS(
      Source.RUNTIME + "turns/Gate",
      "{ seats.awaitReaders(taker); }",
      "{}",
      "SeatsTest#writerAwaitsTheSeats",
      "SeatsTest#readerAwaitsTheOtherSeatsBeforeItWrites",
      "WaysExplorationTest#readersAndWritersAreOpaque"),
  CLOSED_LOG_OF_A_READER(
      Source.RUNTIME + "txn/Admission",
      "txn.undo.setOpen(false);",
      "",
      "WaysExplorationTest#readersAndWritersAreOpaque"),
  UNDO_BY_THE_EVICTOR(
      Source.RUNTIME + "txn/Absence",
      "!hidden && txn.depth > 0",
      "false",
      "AloneTest#rivalUndoesTheWritesOfTheAttemptThatItEvicts",
      "WaysExplorationTest#attemptsThatStepOutAreOpaque"),
  MARK_OF_A_DIRTY_LEASE(
      Source.RUNTIME + "txn/Absence",
      "lend(txn.turn, !hide)",
      "lend(txn.turn, false)",
      "AloneTest#rivalUndoesTheWritesOfTheAttemptThatItEvicts"),
  WAIT_FOR_THE_EVICTOR(
      Source.RUNTIME + "txn/Absence",
      "!hidden && !evicted",
      "round < 0",
      "AloneTest#victimLeavesItsLogAloneUntilTheRivalHasUndoneIt",
      "WaysExplorationTest#attemptsThatStepOutAreOpaque"),
  HIDING(
      Source.RUNTIME + "txn/Absence",
      "stepOut(OUTSIDE_NANOS, true);",
      "stepOut(OUTSIDE_NANOS, false);",
      "AloneTest#writesAreHiddenFromOutsideCodeAndThenComeBack"),
  RETURN_OF_HIDDEN_WRITES(
      Source.RUNTIME + "txn/Absence",
      "txn.writes.reapply();",
      "",
      "AloneTest#writesAreHiddenFromOutsideCodeAndThenComeBack",
      "WaysExplorationTest#attemptsThatStepOutAreOpaque"),
  VOLATILE_HELD_BACK(
      Source.RUNTIME + "txn/Barriers",
      "|| (Address.isVolatile(address) && tx.way != Way.FINAL)",
      "",
      "AloneTest#volatileWordIsStoredAtTheCommitAndLast"),
  VOLATILE_STORED_LAST(
      Source.RUNTIME + "logs/RedoLog",
      "Address.isVolatile(address) == volatiles",
      "!volatiles",
      "AloneTest#volatileWordIsStoredAtTheCommitAndLast"),
  OWN_WRITES_OF_A_QUICK_READ(
      Source.RUNTIME + "txn/QuickBarriers",
      "return !tx.redo.mayHave(hash, address, offset);",
      "return true;",
      "WaysExplorationTest#shortcutsAreOpaqueAndObstructionFree"),
  OPENING_BY_A_QUICK_WRITE(
      Source.RUNTIME + "txn/QuickBarriers",
      "tx.protocol.openForWrite(base, address);",
      "",
      "WaysExplorationTest#shortcutsAreOpaqueAndObstructionFree"),
  READ_IN_PLACE_OF_A_STORE(
      Source.RUNTIME + "txn/Barriers",
      "readBits(tx, base, address) == bits",
      "true",
      "UnchangedStoreTest#itReplacesTheAttemptsOwnEarlierStore",
      "UnchangedStoreTest#itReplacesTheStoreOfARivalThatCommitsFirst"),
  UNCHANGED_STORE_FOR_A_WAITER(
      Source.RUNTIME + "txn/Barriers",
      "&& tx.waiters.isEmpty()",
      "",
      "UnchangedStoreTest#itWakesASleeper"),
  CALM_ENDED_BY_A_COMMIT(
      Source.RUNTIME + "txn/EngineLink",
      "domain.gate.calm.disturb();",
      "",
      "CalmTest#commitEndsTheCalm",
      "WaysExplorationTest#calmsAreOpaque"),
  CALM_ENDED_WITH_THE_TURN(
      Source.RUNTIME + "turns/Gate",
      "Step.CHANGE_TURN.reach(); calm.disturb();",
      "",
      "CalmTest#endOfTheTurnEndsTheCalm",
      "WaysExplorationTest#calmsAreOpaqueBesideIrrevocableWriters"),
  PROPOSERS_LOOK_AT_THE_SLOTS(
      Source.RUNTIME + "txn/CalmReads",
      "txn.domain.slots.areIdle() &&",
      "",
      "CalmTest#noCalmBeginsWhileACommitCanStore"),
  CONFIRMATION_OF_THE_SAME_PROPOSAL(
      Source.RUNTIME + "turns/Calm",
      "WORD.compareAndSet(this, proposal, proposal - PROPOSED + CALM);",
      "word = proposal - PROPOSED + CALM;",
      "CalmTest#commitThatComesAndGoesEndsAProposal"),
  LEAP_OF_THE_CLOCK(
      Source.RUNTIME + "txn/CalmReads",
      "reads.passAllVersions();",
      "",
      "CalmTest#readerOutlivesItsCalmIfItsWordsAreUnchanged"),
  CHECK_OF_THE_BLANKS(
      Source.RUNTIME + "txn/CalmReads",
      "|| word > txn.newestQuiet",
      "",
      "CalmTest#commitEndsTheCalm",
      "WaysExplorationTest#calmsAreOpaque"),
  FILLING_IN(
      Source.RUNTIME + "txn/CalmReads",
      "reads.setVersion(entry, VersionTable.version(word));",
      "",
      "CalmTest#writerThatBeginsInACalmCommitsAtOnce"),
  SECOND_LOOK_OF_A_QUICK_READ(
      Source.RUNTIME + "txn/QuickBarriers",
      "(again ^ seen) |",
      "",
      "WaysExplorationTest#shortcutsAreOpaqueAndObstructionFree"),
  SNAPSHOT_OF_A_QUICK_READ(
      Source.RUNTIME + "txn/QuickBarriers",
      "| ((tx.newestQuiet - seen) >> 63)",
      "",
      "WaysExplorationTest#shortcutsAreOpaqueAndObstructionFree"),
  TURN_OF_A_QUICK_READ(
      Source.RUNTIME + "txn/QuickBarriers",
      "| (gate.turn() ^ tx.guard)",
      "",
      "WaysExplorationTest#attemptsThatOutgrowTheirLogsOrBecomeIrrevocableAreOpaque"),
  WAKING_FOR_THE_UNDO_LOG(
      Source.RUNTIME + "txn/WakeUps",
      "wakeReadersOfUndoLog(before);",
      "",
      "WakeUpTest#storeInPlaceWakesASleeper",
      "WaysExplorationTest#noWakeUpIsLost"),
  TICKET_OF_AN_EARLIER_WAITER(
      Source.RUNTIME + "waiting/WaitList",
      "waiter.ticket < before",
      "waiter.ticket < before - 1",
      "WakeUpTest#writeAfterTheWaiterHasRolledBack"),
  TICKET_OF_A_LATER_WAITER(
      Source.RUNTIME + "waiting/WaitList",
      "waiter.ticket < before",
      "true",
      "WakeUpTest#commitWakesThoseWithAnEarlierTicketAndNoOthers"),
  WAITERS_RECHECK(
      Source.RUNTIME + "txn/Sleep",
      "!txn.isCurrent()",
      "false",
      "WakeUpTest#writeBeforeTheWaiterRegisters",
      "ExplorationTest#noWakeUpIsLost"),
  OLD_VALUES_OF_A_COMMIT(
      Source.RUNTIME + "txn/EngineLink",
      "Keeper.keepOverwritten(open, txn.redo, owner);",
      "",
      "SnapshotCutTest#commitThatFoundItKeepsTheOldValues",
      "WaysExplorationTest#snapshotsAreOpaqueBesideTheEngine"),
  OWNERSHIP_AFTER_THE_LOOK(
      Source.RUNTIME + "txn/EngineLink",
      "&& owner.isActive()",
      "",
      "SnapshotCutTest#commitThatHasLostItsWordsKeepsNothing"),
  OLD_VALUE_FROM_THE_PIN(
      Source.WSTM + "WstmProtocol",
      "stealing == null ? Links.NONE",
      "true ? Links.NONE",
      "SnapshotCutTest#valueOfARobbedCommitIsKeptFromItsPin"),
  SNAPSHOTS_DRAIN(
      Source.RUNTIME + "txn/Snapshot",
      "txn.domain.slots.drain();",
      "",
      "SnapshotCutTest#commitThatMissedItIsAwaited"),
  SNAPSHOTS_WAIT_FOR_THE_HOLDER(
      Source.RUNTIME + "txn/Snapshot",
      "applicant.awaitAnswer(past::isServed);",
      "",
      "WaysExplorationTest#snapshotsAreOpaqueBesideEveryWay"),
  OLD_VALUE_OF_A_STORE_IN_PLACE(
      Source.RUNTIME + "txn/Barriers",
      "isKept(tx, base))",
      "false)",
      "WaysExplorationTest#snapshotsAreOpaqueBesideEveryWay"),
  CATCHING_UP_ON_A_RETURN(
      Source.RUNTIME + "txn/Absence",
      "txn.snapshot.serve(hidden);",
      "",
      "SnapshotCutTest#writerThatWasAwayCatchesUp"),
  CATCHING_UP_WITH_A_NEW_TURN(
      Source.RUNTIME + "txn/Admission",
      "txn.turn = held; } txn.snapshot.serve(false);",
      "txn.turn = held; }",
      "WaysExplorationTest#snapshotsAreOpaqueBesideEveryWay"),
  DEPTH_AFTER_A_SHORT_COMMIT(
      Source.RUNTIME + "txn/Txn",
      "isUneventful()) { depth = 0;",
      "isUneventful()) {",
      "StopTest#stopAfterAShortCommitUndoesNothing"),
  DEPTH_AFTER_A_FULL_COMMIT(
      Source.RUNTIME + "txn/Txn",
      "return false; } depth = 0;",
      "return false; }",
      "StopTest#stopAfterAFullCommitUndoesNothing"),
  NO_SHORT_COMMIT_WITH_A_HISTORY(
      Source.RUNTIME + "txn/Txn",
      "return !hasHistory &&",
      "return",
      "AloneTest#commitRunsItsHooks"),
  NO_SHORT_COMMIT_WITH_A_REDO_LOG(
      Source.RUNTIME + "txn/Txn", "&& redo.isClear()", "", "AloneTest#commitStoresItsVolatileWord"),
  NO_SHORT_COMMIT_WITH_WAITERS(
      Source.RUNTIME + "txn/Txn",
      "&& waiters.isEmpty()",
      "",
      "WakeUpTest#storeInPlaceWakesASleeper"),
  SERVING_IN_A_FREE_TURN(
      Source.RUNTIME + "txn/Admission",
      "snapshots.any()",
      "false",
      "SnapshotCutTest#writerThatFindsTheTurnFreeKeepsTheOldValues"),
  SERVING_IN_AN_AWAITED_TURN(
      Source.RUNTIME + "txn/Txn",
      "snapshot.serve(false);",
      "",
      "SnapshotCutTest#writerThatWaitedForTheTurnKeepsTheOldValues"),
  ANCESTORS_SERVE_A_CHILDS_SNAPSHOT(
      Source.RUNTIME + "txn/Snapshot",
      "serveInAncestors(open.all());",
      "",
      "SnapshotCutTest#childsSnapshotComesBeforeTheWritesOfItsAncestor"),
  ANCESTORS_SERVE_WITH_THEIR_CHILD(
      Source.RUNTIME + "txn/Snapshot",
      "serveInAncestors(all);",
      "",
      "SnapshotCutTest#childThatAnswersASnapshotAnswersForItsAncestor"),
  OLD_VALUE_OF_A_WORD_HELD_BACK(
      Source.RUNTIME + "txn/Barriers",
      "else { tx.snapshot.keeper.keep(base, address); }",
      "",
      "SnapshotCutTest#oldValueOfAVolatileWordIsKept"),
  OLD_VALUES_OF_A_RANGE(
      Source.RUNTIME + "txn/Barriers",
      "tx.snapshot.keeper.keep(array, kind, from, to);",
      "",
      "SnapshotCutTest#oldValuesOfARunOfElementsAreKept"),
  LOOK_AT_THE_TURN_AFTER_A_CLAIM(
      Source.RUNTIME + "txn/EngineLink",
      "txn.checkTurn(); domain.gate.calm.disturb();",
      "domain.gate.calm.disturb();",
      "AloneTest#commitThatTheDrainMissedStartsAgain"),
  WAKING_FOR_THE_REDO_LOG(
      Source.RUNTIME + "txn/WakeUps",
      "waiters.concerns(redo.address(entry))",
      "false",
      "WakeUpTest#writeAfterTheWaiterHasRolledBack"),
  WAKING_DUE_FOR_THE_REDO_LOG(
      Source.RUNTIME + "txn/WakeUps",
      "return txn.redo.size() > 0 ||",
      "return",
      "WakeUpTest#writeAfterTheWaiterHasRolledBack"),
  WAKING_OF_THE_UNKNOWING(
      Source.RUNTIME + "txn/WakeUps",
      "waiters.wakeUnknowing(before);",
      "",
      "WakeUpTest#commitWakesASleeperThatOutgrewItsLogs"),
  WAKING_DUE_FOR_THE_UNKNOWING(
      Source.RUNTIME + "txn/WakeUps",
      "|| waiters.hasUnknowing()",
      "",
      "WakeUpTest#commitWakesASleeperThatOutgrewItsLogs"),
  WAKING_FOR_UNKNOWN_WRITES(
      Source.RUNTIME + "txn/WakeUps",
      "waiters.wakeAll(before);",
      "",
      "WakeUpTest#opaqueWriteWakesASleeper"),
  WAKING_DUE_FOR_UNKNOWN_WRITES(
      Source.RUNTIME + "txn/WakeUps",
      "|| effects.hasUnknownWrites()",
      "",
      "WakeUpTest#opaqueWriteWakesASleeper"),
  WAKING_AFTER_A_ROLLBACK(
      Source.RUNTIME + "txn/Txn",
      "effects.hasUnknownWrites()",
      "false",
      "WakeUpTest#opaqueWriteThatOutlastsARollbackWakesASleeper"),
  UNSEATING_BY_A_CHILD(
      Source.RUNTIME + "txn/Admission",
      "outer.turn; outer.admission.unseat();",
      "outer.turn;",
      "ChildTest#childEndsTheAttemptOfASeatedAncestor"),
  UNSEATING_BY_A_SNAPSHOT(
      Source.RUNTIME + "txn/Admission",
      "{ outer.admission.unseat(); }",
      "{}",
      "ChildTest#childsSnapshotIsNotHeldUpByAWriterThatAwaitsTheSeat"),
  ABORT_OF_THE_UNSEATED(
      Source.RUNTIME + "txn/Admission",
      "Way.EVICTED; txn.loseTurn();",
      "Way.EVICTED;",
      "ChildTest#childEndsTheAttemptOfASeatedAncestor"),
  WORD_OF_AN_ANCESTOR(
      Source.RUNTIME + "txn/Barriers",
      "checkNotWrittenByAncestor(tx, base, address);",
      "",
      "ChildTest#childMayNotWriteWhatItsAncestorHasInPlace"),
  EVICTION_OF_A_CHILD(
      Source.RUNTIME + "txn/Absence",
      "txn.child.absence.evict();",
      "",
      "SeizureTest#writesOfAnEndedThreadsChildAreUndone"),
  SEIZURE(
      Source.RUNTIME + "turns/Line",
      "stall.isEndless(holder)",
      "false",
      "SeizureTest#writesOfAnEndedThreadAreUndone"),
  EVICTION_IN_A_SEIZURE(
      Source.RUNTIME + "turns/Gate",
      "settle(taker); victim.evict();",
      "settle(taker);",
      "SeizureTest#writesOfAnEndedThreadAreUndone"),
  SETTLING_IN_A_SEIZURE(
      Source.RUNTIME + "turns/Gate",
      "settle(taker);",
      "",
      "SeizureTest#readerThatAnEndedThreadDidNotAwaitIsAwaited"),
  SETTLING_AFTER_A_STOP(
      Source.RUNTIME + "txn/Admission",
      "gate.settle(applicant);",
      "",
      "StopTest#stoppedTakerAwaitsTheSeats"),
  SETTLING_OF_THE_CALM(
      Source.RUNTIME + "turns/Gate",
      "calm.disturb(); seats.awaitReaders(taker);",
      "seats.awaitReaders(taker);",
      "StopTest#stoppedTakerEndsTheCalm"),
  SETTLING_OF_THE_SEATS(
      Source.RUNTIME + "turns/Gate",
      "seats.awaitReaders(taker); slots.drain();",
      "slots.drain();",
      "StopTest#stoppedTakerAwaitsTheSeats"),
  SETTLING_OF_THE_SLOTS(
      Source.RUNTIME + "turns/Gate",
      "seats.awaitReaders(taker); slots.drain();",
      "seats.awaitReaders(taker);",
      "StopTest#stoppedTakerAwaitsTheCommits"),
  DEPTH_AFTER_A_NESTED_STOP(
      Source.RUNTIME + "txn/Txn",
      "depth = outerDepth;",
      "",
      "StopTest#stopOfANestedBlockEndsTheWholeTransaction"),
  DOOM_AFTER_A_NESTED_STOP(
      Source.RUNTIME + "txn/Txn",
      "noticeStop(death);",
      "",
      "StopTest#stopOfANestedBlockEndsTheWholeTransaction"),
  RETURN_AFTER_A_STOP(
      Source.RUNTIME + "txn/Txn",
      "absence.comeBack(); if (depth > 0",
      "if (depth > 0",
      "StopTest#attemptThatIsStoppedWhileAwayIsUndone"),
  UNDO_AFTER_A_STOP(
      Source.RUNTIME + "txn/Txn",
      "undo.revert(0, fresh, 0);",
      "",
      "StopTest#stoppedAttemptIsUndoneAndOthersGoOn"),
  SNAPSHOT_CLOSED_AFTER_A_STOP(
      Source.RUNTIME + "txn/Txn",
      "snapshot.endAttempt(); link.abandon();",
      "link.abandon();",
      "StopTest#stoppedSnapshotIsClosed"),
  SLOT_FREED_AFTER_A_STOP(
      Source.RUNTIME + "txn/Txn", "link.abandon();", "", "StopTest#stoppedCommitFreesItsSlot"),
  TURN_LEFT_AFTER_A_STOP(
      Source.RUNTIME + "txn/Txn",
      "admission.abandon();",
      "",
      "StopTest#stoppedAttemptIsUndoneAndOthersGoOn"),
  WAKING_AFTER_A_STOP(
      Source.RUNTIME + "txn/Txn",
      "waiters.wakeAll(Long.MAX_VALUE); Threads.discard(this);",
      "Threads.discard(this);",
      "StopTest#stopBetweenACommitAndItsWakeUpsLosesNone"),
  NEW_STATE_AFTER_A_STOP(
      Source.RUNTIME + "txn/Txn",
      "Threads.discard(this);",
      "",
      "StopTest#stoppedThreadCanRunAnotherTransaction"),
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
  DSTM_SOLE_WRITER(Source.DSTM + "Bucket", "own == sole", "sole != null", "AnomalyTest#writeSkew"),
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
