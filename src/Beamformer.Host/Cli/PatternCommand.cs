using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;
using Beamformer.Host.Plots;
using Beamformer.Host.Views;
using static Beamformer.Host.Cli.ForecastText;

namespace Beamformer.Host.Cli;

internal sealed class PatternCommand : Verb
{
    private const string AtHeader = "thetaDeg,phiDeg,re,im";

    // A figure that the pattern does not have is printed as null, so that scripts always find the key.
    private static readonly JsonSerializerOptions WithNulls = new(JsonFormat.Options)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.Never,
    };

    private readonly Option<string> _config;
    private readonly CalibrationOption _calibration;
    private readonly BeamOptions _beam;
    private readonly Option<bool> _ideal;
    private readonly Option<bool> _simulate;
    private readonly Option<string> _plot;
    private readonly Option<bool> _phase;
    private readonly Option<bool> _polar;
    private readonly Option<string> _csv;
    private readonly Option<string> _at;
    private readonly Option<bool> _json;

    public PatternCommand()
        : base(
            "pattern",
            "Predict a beam's far field from its chip codes. No hardware is touched.",
            "pattern --frequency 2GHz --theta 60 --phi 30 --plot beam.png",
            "pattern --frequency 2GHz --mode 3,2 --phase --plot phase.png",
            "pattern --frequency 2GHz --mode 3,2 --ideal --at directions.csv"
        )
    {
        _config = Adding(ConfigOption());
        _calibration = new CalibrationOption(this);
        _beam = new BeamOptions(this);
        _ideal = Adding(new Option<bool>("--ideal") { Description = "Use the unquantised weights." });
        _simulate = Adding(
            new Option<bool>("--simulate") { Description = "Use emulated chips, with the configuration's simulated errors." }
        );
        _plot = Adding(Text("--plot", "FILE.png", "Draw a whole-sphere map and the two principal cuts."));
        _phase = Adding(new Option<bool>("--phase") { Description = "Draw the phase in --plot, or add dBi and phase columns to --at." });
        _polar = Adding(new Option<bool>("--polar") { Description = "Draw the cuts of --plot as polar diagrams." });
        _csv = Adding(
            Text("--csv", "map|sky|cuts", "Print dBi and phase as CSV: over θ and φ, over azimuth and elevation, or along the cuts.")
        );
        _at = Adding(Text("--at", "FILE", "Print the complex field as CSV, at the thetaDeg,phiDeg rows of this table."));
        _json = Adding(JsonOption());
    }

    public override async Task RunAsync(ParseResult parsed, Terminal terminal)
    {
        var (ideal, simulate, plotPath, atPath) = (
            parsed.GetValue(_ideal),
            parsed.GetValue(_simulate),
            PlotPath(parsed, _plot),
            parsed.GetValue(_at)
        );
        Require.That(!(ideal && simulate), _simulate.Name, "this cannot be combined with --ideal; choose one.");
        Require.That(atPath is null || !parsed.GetValue(_json), _at.Name, "this prints CSV; leave out --json.");
        var table = TableIn(parsed);
        var style = StyleIn(parsed);

        var setup = _calibration.ApplyTo(ArraySetup.Load(parsed.GetValue(_config)), parsed, terminal);
        var directions = atPath is null
            ? null
            : DirectionsFile.Parse(UserFiles.ReadText(atPath), atPath, setup.Array.Mounting, warning => terminal.Warn([warning]));
        var solution = await _beam.SolveAsync(parsed, setup, terminal);
        Func<double, FarField> fieldAt =
            ideal ? frequencyHz => solution.FieldOf(solution.Weights.Select(weight => weight / solution.FullDriveWeight), frequencyHz)
            : simulate ? SimulatedField(setup, solution)
            : solution.FieldAt;
        var field = fieldAt(solution.Command.FrequencyHz);
        var origin =
            ideal ? "the ideal weights"
            : simulate ? "emulated chips with simulated errors"
            : "the chip codes";
        var figures = new Lazy<BeamFigures>(() => field.Figures(solution.Aims));
        var forecast = new Lazy<Forecast>(() =>
            ideal || simulate
                ? Forecast.Of(solution).WithModelDepths(solution.NullDepthsDb(figures.Value.Peak, fieldAt))
                : Forecast.Of(solution, field, figures.Value)
        );
        if (plotPath is not null)
        {
            var title = $"{setup.Name}, {FrequencyText.Format(field.FrequencyHz)}: predicted from {origin}";
            var ring = ModeRing.Of(solution, setup.Array.Mounting, figures.Value.Peak);
            var zones = setup.Solver.GateOf(solution.Command.Path).Zones;
            UserFiles.Write(
                plotPath,
                PatternPlot.Png(field, ideal ? null : solution.IdealField(), figures.Value, forecast.Value, title, style, ring, zones)
            );
        }

        string[] warnings =
        [
            .. solution.Warnings,
            .. setup.CalibrationWarningsFor(solution.Command),
            .. directions is null ? BeamWarnings.For(solution, figures.Value) : [],
        ];
        terminal.Warn(warnings);
        if (directions is not null)
        {
            var withPhase = style == PatternStyle.Phase;
            terminal.WriteCsv(
                withPhase ? $"{AtHeader},{FieldPoint.CsvHeader}" : AtHeader,
                directions.Select(row => RowAt(field, row.ThetaDeg, row.PhiDeg, withPhase))
            );
        }
        else if (table is not null)
        {
            FieldTables.Write(terminal.Out, table.Value, field, () => figures.Value.Peak, CancellationToken.None);
        }
        else if (parsed.GetValue(_json))
        {
            WriteJson(terminal, setup, solution, figures.Value, forecast.Value, warnings);
        }
        else
        {
            WriteText(terminal, setup, solution, figures.Value, forecast.Value, origin);
        }
    }

    private FieldTable? TableIn(ParseResult parsed)
    {
        if (parsed.GetValue(_csv) is not { } name)
        {
            return null;
        }

        Require.That(parsed.GetValue(_at) is null, _csv.Name, "this cannot be combined with --at; choose one.");
        Require.That(!parsed.GetValue(_json), _csv.Name, "this prints CSV; leave out --json.");
        return (FieldTable)JsonFormat.ParseName(typeof(FieldTable), name, _csv.Name);
    }

    private PatternStyle StyleIn(ParseResult parsed)
    {
        var phase = parsed.GetValue(_phase);
        var polar = parsed.GetValue(_polar);
        var plots = parsed.GetValue(_plot) is not null;
        var printsCsv = (parsed.GetValue(_at) ?? parsed.GetValue(_csv)) is not null;
        Require.That(!phase || plots || printsCsv, _phase.Name, "this goes with --plot, --at or --csv; add one.");
        Require.That(!polar || plots, _polar.Name, "this goes with --plot; add that.");
        Require.That(!(phase && polar), _polar.Name, "a polar diagram shows levels; leave out --phase.");
        return phase ? PatternStyle.Phase
            : polar ? PatternStyle.Polar
            : PatternStyle.Level;
    }

    /// <summary>θ̂ and φ̂ follow the row's own angles: at a pole they turn with φ, and past one they are reversed.</summary>
    private static double[] RowAt(FarField field, double thetaDeg, double phiDeg, bool withPhase)
    {
        var followsAngles = field.Array.IsPolarised && PolarizationChoice.Spherical.Contains(field.Polarization);
        var offPoleDeg = followsAngles && thetaDeg % 180 == 0 ? (thetaDeg is 0 or -180 ? 1e-10 : -1e-10) : 0;
        var direction = Direction.FromAngles(thetaDeg + offPoleDeg, phiDeg);
        var value = followsAngles && thetaDeg is < 0 or > 180 ? -field.At(direction) : field.At(direction);
        var polarForm = withPhase ? FieldPoint.Of(field.DirectivityDbi(direction), value).CsvCells() : [];
        return [thetaDeg, phiDeg, value.Real, value.Imaginary, .. polarForm];
    }

    private static Func<double, FarField> SimulatedField(ArraySetup setup, BeamSolution solution)
    {
        using var hardware = ArrayHardware.Open(setup.Wiring, simulate: true);
        hardware.Latch(solution);
        var simulator = hardware.Simulator!;
        var codes = simulator.Codes();
        return frequencyHz => simulator.FieldOf(codes, frequencyHz, solution.Command.Polarization ?? default, solution.FullDriveWeight);
    }

    private static void WriteJson(
        Terminal terminal,
        ArraySetup setup,
        BeamSolution solution,
        BeamFigures figures,
        Forecast forecast,
        string[] warnings
    )
    {
        var json = JsonSerializer.SerializeToNode(figures, WithNulls)!;
        json["frequencyHz"] = solution.Command.FrequencyHz;
        json["order"] = solution.Beams.Max(beam => beam.Order);
        json["polarization"] = JsonSerializer.SerializeToNode(solution.Command.Polarization, WithNulls);
        json["nulls"] = JsonSerializer.SerializeToNode(forecast.Nulls, WithNulls);
        json["expectedSidelobeDb"] = forecast.ExpectedSidelobeDb;
        json["expectedSidelobeP90Db"] = forecast.ExpectedSidelobeP90Db;
        json["errorBasis"] = forecast.ErrorBasis;
        json["worstReflection"] = JsonSerializer.SerializeToNode(BeamReport.WorstReflection(solution), WithNulls);
        json["zones"] = JsonSerializer.SerializeToNode(ZoneLevelView.AllOf(solution, setup.Array.Mounting), WithNulls);
        json["zoneCost"] = JsonSerializer.SerializeToNode(solution.ZoneCost(), WithNulls);
        json["warnings"] = new JsonArray([.. warnings.Select(warning => JsonValue.Create(warning))]);
        terminal.Out.WriteLine(json.ToJsonString(WithNulls));
    }

    private static void WriteText(
        Terminal terminal,
        ArraySetup setup,
        BeamSolution solution,
        BeamFigures figures,
        Forecast forecast,
        string origin
    )
    {
        var (azimuthDeg, elevationDeg) = setup.Array.Mounting.ToAzimuthElevation(figures.Peak);
        terminal.WriteFields([
            ("Predicted from", origin),
            (
                "Frequency",
                $"{FrequencyText.Format(solution.Command.FrequencyHz)} (βa = {setup.Array.BetaA(solution.Command.FrequencyHz):0.00})"
            ),
            ("Order", solution.Beams.Max(beam => beam.Order) is { } order ? $"{order}" : null),
            ("Polarisation", solution.Command.Polarization is { } polarization ? JsonFormat.NameOf(polarization) : null),
            ("Directivity", $"{figures.DirectivityDbi:0.00} dBi"),
            (
                "Peak",
                $"θ {Angle(figures.PeakThetaDeg)}, φ {Turn(figures.PeakPhiDeg)} (azimuth {Turn(azimuthDeg)}, elevation {Angle(elevationDeg)})"
            ),
            ("Pointing error", figures.PointingErrorDeg is null ? null : Angle(figures.PointingErrorDeg)),
            (
                "Beamwidth",
                $"{Angle(figures.BeamwidthDeg)} (θ cut {Angle(figures.BeamwidthThetaDeg)}, cross cut {Angle(figures.BeamwidthPhiDeg)})"
            ),
            ("Highest sidelobe", figures.SidelobeDb is { } sidelobeDb ? $"{sidelobeDb:0.00} dB" : "none"),
            ("Level", $"{figures.LevelDb:0.00} dB relative to full drive"),
            ("Cross-polar", PowerText.CrossPolar(figures)),
            .. PowerText.Fields(figures),
            (
                "Active reflection",
                BeamReport.WorstReflection(solution) is { } worst ? $"{worst.Db:0.0} dB at worst, on element {worst.Element}" : null
            ),
            .. ZoneText.Fields(ZoneLevelView.AllOf(solution, setup.Array.Mounting), solution.ZoneCost()),
            .. Fields(forecast),
        ]);
    }
}
