package dev.tacit.bench.plan;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;

/** A suite's JSON file while it is being measured. */
final class ResultFile {
  private final Path file;
  private final List<RunResult> results = new ArrayList<>();
  private final JsonArray reused = new JsonArray();

  /** Keeps the file's figures for Tacit's rivals if asked to {@code reuse} them. */
  ResultFile(Path file, boolean reuse) throws IOException {
    this.file = file;
    if (reuse) {
      if (!Files.exists(file)) {
        throw new IOException("There is no " + file + " to reuse; run once without --reuse");
      }
      for (JsonElement element : read()) {
        JsonObject run = element.getAsJsonObject();
        if (!Selection.isTacit(run.getAsJsonObject("params").get("contender").getAsString())) {
          run.addProperty("reused", true);
          reused.add(run);
        }
      }
    }
  }

  void add(RunResult result) {
    results.add(result);
  }

  void save() throws IOException {
    ResultFormatFactory.getInstance(ResultFormatType.JSON, file.toString()).writeOut(results);
    if (!reused.isEmpty()) {
      JsonArray all = read();
      all.addAll(reused);
      Files.writeString(file, all.toString());
    }
  }

  private JsonArray read() throws IOException {
    try {
      return JsonParser.parseString(Files.readString(file)).getAsJsonArray();
    } catch (JsonParseException | IllegalStateException e) {
      throw new IOException(file + " does not hold a suite's results; run without --reuse", e);
    }
  }
}
