using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Control.Scans;

namespace Beamformer.Host.Cli;

/// <summary>The arguments that describe a scan: a JSON file, a table with a BEAM, or a BEAM with flags that move it.</summary>
internal sealed class ScanOptions
{
    private readonly Argument<string> _file = new("FILE")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "A scan as JSON, or a table of steps; - reads standard input.",
    };
    private readonly List<(Option Option, string Place)> _flags = [];
    private readonly BeamOptions _beam;
    private readonly Option<string> _theta,
        _phi,
        _azimuth,
        _elevation,
        _frequency,
        _hops,
        _search,
        _dwell,
        _repeat,
        _startAt,
        _whenBlocked;
    private readonly Option<bool> _noHold,
        _stored,
        _trigger;

    public ScanOptions(Command command)
    {
        const string range = "FROM:TO:STEP";
        command.Arguments.Add(_file);
        _beam = new BeamOptions(command);
        _theta = Flag(Verb.Text("--sweep-theta", range, "Sweep θ, in degrees. Several sweeps make a raster."), "sweep.thetaDeg");
        _phi = Flag(Verb.Text("--sweep-phi", range, "Sweep φ, such as 0:359:1."), "sweep.phiDeg");
        _azimuth = Flag(Verb.Text("--sweep-az", range, "Sweep the azimuth."), "sweep.azimuthDeg");
        _elevation = Flag(Verb.Text("--sweep-el", range, "Sweep the elevation."), "sweep.elevationDeg");
        _frequency = Flag(Verb.Text("--sweep-frequency", range, "Sweep the frequency, such as 1.7GHz:2.2GHz:10MHz."), "sweep.frequencyHz");
        _hops = Flag(Verb.Text("--hops", "F,F,…", "Hop over these frequencies, such as 1.8GHz,2.1GHz,1.9GHz."), "hops");
        _search = Flag(Verb.Text("--search", "POINTS", "Visit this many evenly spread directions."), "search");
        _noHold = Flag(
            new Option<bool>("--no-hold-level") { Description = "Give each frequency full drive, and not one level for all." },
            "holdLevel"
        );
        _dwell = Flag(Verb.Text("--dwell-us", "US", "The time from one step to the next. By default 1000."), "dwellUs");
        _repeat = Flag(Verb.Text("--repeat", "N", "How many passes; 0 runs until stopped. By default 1."), "repeat");
        _startAt = Flag(Verb.Text("--start-at", "UTC", "When to start, such as 2030-01-31T12:00:00Z."), "startAt");
        _stored = Flag(new Option<bool>("--stored") { Description = "Load the steps into the chips or the controllers first." }, "stored");
        _trigger = Flag(new Option<bool>("--trigger") { Description = "Take a step at each rising edge of the trigger pin." }, "trigger");
        _whenBlocked = Flag(
            Verb.Text(
                "--when-blocked",
                "WHAT",
                "For a step into a keep-out zone or across a null: refuse (the default), blank or dropNull."
            ),
            "whenBlocked"
        );

        T Flag<T>(T option, string place)
            where T : Option
        {
            command.Options.Add(option);
            _flags.Add((option, place));
            return option;
        }
    }

    public bool IsGiven(ParseResult parsed) =>
        parsed.GetValue(_file) is not null || _beam.IsGiven(parsed) || _flags.Any(flag => Has(parsed, flag.Option));

    /// <summary>
    /// Reads the scan and uses it. What <paramref name="use"/> refuses is traced back to the flag, or to the line of the file.
    /// </summary>
    public async Task<T> UseAsync<T>(ParseResult parsed, Terminal terminal, Func<ScanRequest, Task<T>> use)
    {
        var path = parsed.GetValue(_file);
        var sweep = new[] { _theta, _phi, _azimuth, _elevation, _frequency }.FirstOrDefault(option => Has(parsed, option));
        string[] sources = [.. new[] { path, sweep?.Name, NameIfGiven(_hops), NameIfGiven(_search) }.OfType<string>()];
        Require.That(
            sources.Length > 0,
            "",
            "the scan has no steps; give a file, --hops, --search, or a sweep such as --sweep-phi 0:359:1."
        );
        Require.That(sources.Length == 1, sources[^1], $"this cannot be combined with {sources[0]}; keep one.");
        Require.That(
            !parsed.GetValue(_noHold) || Has(parsed, _frequency) || Has(parsed, _hops),
            _noHold.Name,
            "this goes with --sweep-frequency or --hops; remove it."
        );

        var text = path is null ? null : UserFiles.ReadText(path, ScanRequest.MaxJsonBytes);
        if (
            text is not null
            && (path!.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || text.AsSpan().TrimStart() is ['{' or '/', ..])
        )
        {
            Require.That(!_beam.IsGiven(parsed), path, "a JSON scan holds its own beams; remove the beam's flags.");
            var input = new JsonInput(text, path);
            return await UseTracingAsync(input.Read<ScanRequest>(), error =>
                FlagAt(error.Place) is { } flag && Has(parsed, flag) ? AtFlag(error) : input.Located(error)
            );
        }

        var table = text is null ? null : new ScanTable(text, path!);
        terminal.Warn(table?.Warnings ?? []);
        var hopsHz = parsed.GetValue(_hops)?.Split(',').Select(hop => FrequencyText.Parse(hop, _hops.Name)).ToArray();
        var frequencies = Range(parsed, _frequency, FrequencyText.Parse);
        return await _beam.UseAsync(
            parsed,
            command =>
                UseTracingAsync(
                    table is null ? FromFlags(parsed, command, hopsHz, frequencies) : Settled(() => table.ToRequest(command)),
                    error => Traced(error, table)
                ),
            table?.FirstFrequencyHz ?? hopsHz?[0] ?? frequencies?.From
        );

        string? NameIfGiven(Option option) => Has(parsed, option) ? option.Name : null;

        async Task<T> UseTracingAsync(ScanRequest request, Func<InvalidInputException, InvalidInputException> trace)
        {
            var timed = Settled(() => WithTiming(parsed, request));
            try
            {
                return await use(timed);
            }
            catch (InvalidInputException error)
            {
                throw trace(error);
            }
        }
    }

    private static bool Has(ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    // The beam's options take any place for one inside the command, so one that is final goes into the message.
    private static InvalidInputException Final(string place, string problem) => new("", new InvalidInputException(place, problem).Message);

    private static T Settled<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidInputException error)
        {
            throw Final(error.Place, error.Problem);
        }
    }

    private static SweepRange? Range(ParseResult parsed, Option<string> option, Func<string, string, double> parse) =>
        parsed.GetValue(option)?.Split(':') switch
        {
            null => null,
            [var from, var to, var step] => new SweepRange(parse(from, option.Name), parse(to, option.Name), parse(step, option.Name)),
            _ => throw new InvalidInputException(option.Name, "this takes three values; write it as FROM:TO:STEP."),
        };

    private Option? FlagAt(string place) =>
        _flags.Find(flag => place == flag.Place || place.StartsWith($"{flag.Place}.", StringComparison.Ordinal)).Option;

    private InvalidInputException AtFlag(InvalidInputException error) => Final(FlagAt(error.Place)?.Name ?? "", error.Problem);

    private InvalidInputException Traced(InvalidInputException error, ScanTable? table)
    {
        var (line, inCommand) = table?.Trace(error.Place) ?? (null, error.Place.Split(".command.") is [_, var rest] ? rest : "");
        return line is not null ? Final(line, error.Problem)
            : inCommand.Length > 0 ? new InvalidInputException(inCommand, error.Problem)
            : AtFlag(error);
    }

    private ScanRequest FromFlags(ParseResult parsed, BeamCommand command, double[]? hopsHz, SweepRange? frequencies) =>
        Settled(() =>
            hopsHz is not null ? new ScanRequest { Hops = new HopsRequest(command, hopsHz, !parsed.GetValue(_noHold)) }
            : parsed.GetValue(_search) is { } points
                ? new ScanRequest { Search = new SearchRequest(command, NumberText.ParseWhole(points, _search.Name)) }
            : new ScanRequest
            {
                Sweep = new SweepRequest
                {
                    Command = command,
                    ThetaDeg = Range(parsed, _theta, NumberText.Parse),
                    PhiDeg = Range(parsed, _phi, NumberText.Parse),
                    AzimuthDeg = Range(parsed, _azimuth, NumberText.Parse),
                    ElevationDeg = Range(parsed, _elevation, NumberText.Parse),
                    FrequencyHz = frequencies,
                    HoldLevel = !parsed.GetValue(_noHold),
                },
            }
        );

    private ScanRequest WithTiming(ParseResult parsed, ScanRequest request) =>
        request with
        {
            DwellUs = parsed.GetValue(_dwell) is { } dwell ? NumberText.Parse(dwell, _dwell.Name) : request.DwellUs,
            Repeat = parsed.GetValue(_repeat) is { } repeat ? NumberText.ParseWhole(repeat, _repeat.Name) : request.Repeat,
            StartAt = parsed.GetValue(_startAt) ?? request.StartAt,
            Stored = request.Stored || parsed.GetValue(_stored),
            Trigger = request.Trigger || parsed.GetValue(_trigger),
            WhenBlocked = parsed.GetValue(_whenBlocked) is { } choice ? WhenBlockedOf(choice) : request.WhenBlocked,
        };

    private WhenBlocked WhenBlockedOf(string choice) =>
        choice.Replace("-", "").ToUpperInvariant() switch
        {
            "REFUSE" => WhenBlocked.Refuse,
            "BLANK" => WhenBlocked.Blank,
            "DROPNULL" => WhenBlocked.DropNull,
            _ => throw new InvalidInputException(
                _whenBlocked.Name,
                $"{Spelling.Quoted(choice)} is not known; use refuse, blank or dropNull."
            ),
        };
}
