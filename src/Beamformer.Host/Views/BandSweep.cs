using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Modes;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;
using static System.FormattableString;

namespace Beamformer.Host.Views;

/// <summary>Works out the curves of a <see cref="BandView"/>, all towards the latched beam's peak.</summary>
internal sealed class BandSweep
{
    private const double NoticeableCostDb = 1;

    // Past this, common attenuators have too little range left to shape a beam.
    private const double RuinousCostDb = 20;

    private readonly BeamSolution _latched;
    private readonly BeamSolver _solver;
    private readonly bool _hasZones;

    // Shaping for keep-out zones would hide what the compensations do.
    private readonly BeamSolver _comparer;
    private readonly AntennaArray _array;
    private readonly FrequencyBand _band;
    private readonly CancellationToken _cancellation;
    private readonly Direction _peak;

    // The latched beams at their present orders, with nothing that holds at one frequency only.
    private readonly BeamCommand _plain;

    public BandSweep(BeamSolution latched, BeamSolver solver, FrequencyBand band, CancellationToken cancellation)
    {
        _latched = latched;
        _solver = solver;
        _hasZones = solver.GateOf(latched.Command.Path).Zones.Count > 0;
        _comparer = _hasZones ? solver.WithKeepOut([]) : solver;
        _array = solver.For(latched.Command.Path).Array;
        _band = band;
        _cancellation = cancellation;
        _plain = latched.Command with { Beams = latched.Beams, HoldLevel = null, Nulls = null, BandwidthHz = null };
        var isFitted = GeneralSynthesis.Fits(_array, _plain with { Compensation = Compensation.Exact });
        Frequencies = new BandFrequencies(_array, band, _plain.FrequencyHz, isFitted);
        _peak = latched.Field().Figures(latched.Aims).Peak;
    }

    public BandFrequencies Frequencies { get; }

    /// <summary>The command as it stands: sent again at each frequency, and with its codes left alone. Both meet the beam's figures.</summary>
    public BandCurve[] Latched()
    {
        var command = _latched.Command;
        var name = JsonFormat.NameOf(command.Compensation);
        return
        [
            Retuned(name, _hasZones || NeedsFit(command), frequencyHz =>
                frequencyHz == command.FrequencyHz
                    ? _latched
                    : _solver.SolveCancellably(command with { FrequencyHz = frequencyHz }, _cancellation)
            ),
            Curve(name, retuned: false, _latched.FieldAt),
        ];
    }

    /// <summary>Each compensation and a conventional beam: retuned with one level for the band, as in the paper's Fig. 5, and held.</summary>
    public IEnumerable<BandCurve> Comparisons()
    {
        Beam conventional = new()
        {
            Kind = BeamKind.MaxGain,
            ThetaDeg = _peak.ThetaDeg,
            PhiDeg = _peak.PhiDeg,
        };
        var commands = Enum.GetValues<Compensation>()
            .Select(kind => (Name: JsonFormat.NameOf(kind), Command: _plain with { Compensation = kind }))
            .Append((JsonFormat.NameOf(BeamKind.MaxGain), _plain with { Beams = [conventional] }));
        foreach (var (name, command) in commands)
        {
            var levelled = command with { HoldLevel = _band };
            var held = new Lazy<BeamSolution>(() => SolveAt(command, command.FrequencyHz));
            yield return Retuned(name, NeedsFit(levelled), frequencyHz => SolveAt(levelled, frequencyHz));
            yield return Curve(name, retuned: false, frequencyHz => held.Value.FieldAt(frequencyHz));
        }
    }

    /// <summary>Why curves may differ from the beam's figures.</summary>
    public IEnumerable<string> Notes()
    {
        if (_hasZones)
        {
            yield return "Only this beam's own curves are shaped for the keep-out zones, and its held codes keep out of them only at its "
                + "own frequency. The other curves leave the zones out.";
        }

        var costDb = Known(HoldingCostDb);
        if (costDb > NoticeableCostDb && _latched.Command.HoldLevel != _band)
        {
            yield return "Retuned, this beam is sent again as it stands, and so meets its figures. "
                + $"The other curves keep one drive scale from {_band}, which costs the \"{JsonFormat.NameOf(_plain.Compensation)}\" one "
                + Invariant($"{costDb:0.0} dB of drive at {FrequencyText.Format(_plain.FrequencyHz)}.");
        }

        if (costDb > RuinousCostDb)
        {
            yield return "That leaves the attenuators too little range, so its curve strays. " + OrderAdvice();
        }

        if (!Frequencies.FollowsPhase)
        {
            yield return "The band is too wide for an array of this size to be sampled finely, so phase and delay may be aliased.";
        }
    }

    private static double? Known(Func<double?> measure)
    {
        try
        {
            return measure() is { } value && double.IsFinite(value) ? value : null;
        }
        catch (InvalidInputException)
        {
            // Whole patterns are limited in size, and a fit may be refused at the band's ends.
            return null;
        }
    }

    private static double?[] Rounded(IEnumerable<double?> values, int digits = 3) =>
        [.. values.Select(value => value is { } known ? Math.Round(known, digits) : value)];

    private double? HoldingCostDb()
    {
        var levelled = SolveAt(_plain with { HoldLevel = _band }, _plain.FrequencyHz);
        var largestDrive = _solver.For(_plain.Path).LargestDrive(levelled.Weights, _plain.FrequencyHz);
        return Units.AmplitudeToDb(levelled.FullDriveWeight / largestDrive);
    }

    private string OrderAdvice()
    {
        var bandOrder = DefaultOrder.For(_array, _band);
        return _latched.Beams.Max(beam => beam.Order) is { } order && order > bandOrder
            ? $"Order {order} is too high for the whole band; try order {bandOrder}."
            : "It needs attenuators with more range, or a narrower band.";
    }

    private BeamSolution SolveAt(BeamCommand command, double frequencyHz) =>
        _comparer.SolveCancellably(command with { FrequencyHz = frequencyHz }, _cancellation);

    private bool NeedsFit(BeamCommand command) => GeneralSynthesis.NeedsFactorisation(_comparer, command);

    /// <summary>A fit or a zone takes long at each frequency, so it gets only the main ones. Its phase hardly moves between them.</summary>
    private BandCurve Retuned(string name, bool isSlow, Func<double, BeamSolution> solutionAt) =>
        Curve(name, retuned: true, frequencyHz => isSlow && !Frequencies.IsMain(frequencyHz) ? null : solutionAt(frequencyHz).Field());

    private BandCurve Curve(string name, bool retuned, Func<double, FarField?> fieldAt)
    {
        Point[] points = [.. Frequencies.AllHz.Cancellable(_cancellation).Select(frequencyHz => Measure(frequencyHz, fieldAt))];
        var phasesDeg = PhaseCurve.Unwrapped([.. points.Select(point => point.PhaseDeg)], Frequencies.PresentIndex);
        return new BandCurve(
            name,
            retuned,
            Rounded(points.Select(point => point.LevelDb)),
            Rounded(phasesDeg),
            Rounded(points.Select(point => point.WidthDeg)),
            Rounded(PhaseCurve.GroupDelaysS(Frequencies.AllHz, phasesDeg).Select(delayS => 1e9 * delayS), digits: 4),
            Rounded(points.Select(point => point.DirectivityDbi))
        );
    }

    private Point Measure(double frequencyHz, Func<double, FarField?> fieldAt)
    {
        try
        {
            return fieldAt(frequencyHz) is { } field ? Measure(field) : default;
        }
        catch (InvalidInputException)
        {
            // A sum of beams may cancel under another compensation, and a command's nulls or bandwidth may be refused at this frequency.
            return default;
        }
    }

    private Point Measure(FarField field)
    {
        var point = new Point(Known(() => field.LevelDb(_peak)), Known(() => double.RadiansToDegrees(field.At(_peak).Phase)), null, null);
        return Frequencies.IsCostly && !Frequencies.IsMain(field.FrequencyHz)
            ? point
            : point with
            {
                WidthDeg = Known(() => new[] { field.HalfPowerWidthDeg(_peak, 0), field.HalfPowerWidthDeg(_peak, 90) }.Average()),
                DirectivityDbi = Known(() => Units.PowerToDb(field.PowerAt(_peak) / field.MeanPowerCancellably(_cancellation))),
            };
    }

    private readonly record struct Point(double? LevelDb, double? PhaseDeg, double? WidthDeg, double? DirectivityDbi);
}
