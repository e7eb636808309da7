using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Hardware.Configuration;
using Beamformer.Hardware.Instruments;

namespace Beamformer.Host.Configuration;

/// <summary>A configuration, with the disabled elements, the active calibrations and the standing nulls. Immutable.</summary>
internal sealed class ArraySetup
{
    private readonly ArrayConfiguration _configuration;
    private readonly BeamSolver _nominal;

    // At most one for each path, the latest first.
    private readonly ActiveCalibration[] _active = [];
    private readonly string? _problem;

    private ArraySetup(ArrayConfiguration configuration, string? filePath)
    {
        _configuration = configuration;
        FilePath = filePath;
        _nominal = configuration.Solver;
        Solver = _nominal;
    }

    private ArraySetup(ArraySetup earlier, BeamSolver nominal, IEnumerable<ActiveCalibration> active, string? problem)
        : this(earlier._configuration, earlier.FilePath)
    {
        _nominal = nominal;
        _active = [.. active];
        _problem = problem;
        StandingNulls = earlier.StandingNulls;
        Solver = _active switch
        {
            [] => nominal,
            [var only] => only.Solver,
            _ => ActiveOn(SignalPath.Transmit)!.Solver.WithReceiving(ActiveOn(SignalPath.Receive)!.Solver),
        };
    }

    public ConfigurationFile File => _configuration.File;

    /// <summary>Absolute, or null if the configuration came from no file.</summary>
    public string? FilePath { get; }

    public string Name => _configuration.Name;

    /// <summary>The antennas as they are configured, with those that are disabled. What has been learnt is in the solver's.</summary>
    public AntennaArray Array => _nominal.Array;

    /// <summary>The antennas as the receive path's calibration knows them, for locating in a recording.</summary>
    public AntennaArray ReceivingArray => Solver.For(SignalPath.Receive).Array;

    public Wiring Wiring => _configuration.Wiring;

    /// <summary>It solves a command with its path's calibration. A path that has none borrows the other's.</summary>
    public BeamSolver Solver { get; private init; }

    /// <summary>The nulls that every beam gets. Each has its <see cref="PatternNull.Standing"/> name.</summary>
    public IReadOnlyList<PatternNull> StandingNulls { get; private init; } = [];

    public NamedInstruments Instruments => _configuration.Instruments;

    /// <summary>About the wiring, and the files that the configuration names.</summary>
    public IReadOnlyList<string> Warnings => _configuration.Warnings;

    /// <summary>The calibration that was last made active.</summary>
    public CalibrationSummary? Calibration => _active.FirstOrDefault()?.Summary;

    /// <summary>The other path's, if it has its own.</summary>
    public CalibrationSummary? OtherCalibration => _active.ElementAtOrDefault(1)?.Summary;

    public IReadOnlyList<string> CalibrationWarnings =>
        [.. new[] { _problem }.OfType<string>(), .. _active.SelectMany(active => active.Warnings).Distinct()];

    /// <summary>Reads a file, or with no path the built-in simulated array.</summary>
    public static ArraySetup Load(string? path)
    {
        if (path is null)
        {
            return Parse(Templates.TextOf(Templates.DefaultName), "the built-in array");
        }

        return new ArraySetup(ArrayConfiguration.Load(path), path == "-" ? null : Path.GetFullPath(path));
    }

    /// <summary>Paths in the text are relative to <paramref name="folder"/>, or else to the working one. With null, they are refused.</summary>
    public static ArraySetup Parse(string json, string source, string? folder = "") =>
        new(ArrayConfiguration.Parse(json, source, folder), filePath: null);

    /// <summary>The command with its own nulls alone, as it is shown, edited and stored.</summary>
    public static BeamCommand WithoutStandingNulls(BeamCommand command)
    {
        if (command.Nulls is not { } given || given.All(wanted => wanted.Standing is null))
        {
            return command;
        }

        PatternNull[] own = [.. given.Where(wanted => wanted.Standing is null)];
        return command with { Nulls = own.Length == 0 ? null : own };
    }

    /// <summary>A path's own calibration, and not one that it borrows.</summary>
    public CalibrationSummary? CalibrationOn(SignalPath path) => ActiveOn(path)?.Summary;

    public ArraySetup WithDisabled(IEnumerable<int> elements)
    {
        int[] disabled = [.. elements];
        var active = _active.Select(calibration => calibration with { Solver = calibration.Solver.WithDisabled(disabled) });
        return new ArraySetup(this, _nominal.WithDisabled(disabled), active, _problem);
    }

    /// <summary>With a calibration on its own path. The other path keeps what it has.</summary>
    public ArraySetup WithCalibration(CalibrationFile file) =>
        new(this, _nominal, [ActiveCalibration.Of(file, _nominal), .. _active.Where(active => active.Summary.Path != file.Path)], null);

    /// <summary>With none on one path, or on either.</summary>
    public ArraySetup WithoutCalibration(SignalPath? path = null) =>
        new(this, _nominal, _active.Where(active => path is not null && active.Summary.Path != path), null);

    /// <summary>With other standing nulls, and the same solver.</summary>
    public ArraySetup WithStanding(IReadOnlyList<PatternNull> nulls) =>
        new(this, _nominal, _active, _problem) { StandingNulls = nulls, Solver = Solver };

    /// <summary>The command with its own nulls, followed by those that stand now in the place of any that it had.</summary>
    public BeamCommand WithStandingNulls(BeamCommand command)
    {
        var own = WithoutStandingNulls(command);
        return StandingNulls.Count == 0 ? own : own with { Nulls = [.. own.Nulls ?? [], .. StandingNulls] };
    }

    /// <summary>With a warning that lasts until another calibration, or none, is chosen.</summary>
    public ArraySetup WithCalibrationProblem(string problem) => new(this, _nominal, _active, problem);

    /// <summary>Says when the active calibration was not made for a command, which may have been moved to another frequency.</summary>
    public IEnumerable<string> CalibrationWarningsFor(BeamCommand command, double? frequencyHz = null) =>
        Solver.For(command.Path).Scope?.WarningsFor(command, frequencyHz ?? command.FrequencyHz) ?? [];

    private ActiveCalibration? ActiveOn(SignalPath path) => _active.FirstOrDefault(active => active.Summary.Path == path);
}
