using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Zones;

namespace Beamformer.Host.Views;

internal sealed record AxisView(double ThetaDeg, double PhiDeg);

/// <summary>A byte for each point: <c>TopDbi − level·StepDb</c>.</summary>
internal sealed record GridView(int ThetaSteps, double TopDbi, double StepDb, byte[] Levels)
{
    private const double QuarterDb = 0.25;

    /// <summary>What the bytes were rounded from. Only the map of located sources has it, since that cannot be asked for again.</summary>
    public double[]? ExactDb { get; init; }

    public static GridView Of(FarField field, int thetaSteps, double topDbi)
    {
        var powers = field.Sample(thetaSteps).Powers;
        var topPower = field.MeanPower * Math.Pow(10, topDbi / 10);
        return new GridView(
            thetaSteps,
            topDbi,
            QuarterDb,
            Array.ConvertAll(powers, power =>
                (byte)Math.Clamp(MathF.Round(-10 / (float)QuarterDb * MathF.Log10((float)(power / topPower))), 0, byte.MaxValue)
            )
        );
    }
}

internal sealed record CutsView(double[] OffsetsDeg, double[] ThetaDbi, double[] CrossDbi, double[] IdealThetaDbi, double[] IdealCrossDbi);

/// <summary>A latched beam's predicted pattern, ready to draw.</summary>
internal sealed record PatternView(
    long Sequence,
    double FrequencyHz,
    IReadOnlyList<Beam> Beams,
    IReadOnlyList<AxisView> Axes,
    BeamFigures Figures,
    BeamFigures IdealFigures,
    GridView Grid,
    GridView IdealGrid,
    CutsView Cuts,
    IReadOnlyList<NullView> Nulls,
    IReadOnlyList<string> Warnings,
    string ErrorBasis,
    ReflectionView? WorstReflection = null,
    double? ExpectedSidelobeDb = null,
    double? ExpectedSidelobeP90Db = null,
    Polarization? Polarization = null,
    IReadOnlyList<ZoneLevelView>? Zones = null,
    ZoneCost? ZoneCost = null
)
{
    private const int MaxGridSteps = 360;

    /// <summary>The steps in 180° of the grid on which a field is shown.</summary>
    public static int StepsFor(FarField field) => Math.Min(field.ResolvingSteps, MaxGridSteps);

    public static PatternView Of(long sequence, BeamSolution solution)
    {
        var (field, ideal) = (solution.Field(), solution.IdealField());
        var (figures, idealFigures) = (field.Figures(solution.Aims), ideal.Figures(solution.Aims));
        var forecast = Forecast.Of(solution, field, figures);
        var steps = StepsFor(field);
        var offsetsDeg = Dsp.Patterns.Cuts.OffsetsDeg(steps);
        double[] Cut(FarField of, double headingDeg) =>
            [.. of.CutDbi(figures.Peak, headingDeg, offsetsDeg).Select(levelDbi => Math.Round(Math.Max(levelDbi, FieldPoint.FloorDbi), 2))];

        return new PatternView(
            sequence,
            field.FrequencyHz,
            solution.Beams,
            [
                .. solution
                    .Beams.Select(beam => WantedPattern.RotationOf(beam, field.Array.Mounting).Axis)
                    .Select(axis => new AxisView(axis.ThetaDeg, axis.PhiDeg)),
            ],
            figures,
            idealFigures,
            GridView.Of(field, steps, figures.DirectivityDbi),
            GridView.Of(ideal, steps, idealFigures.DirectivityDbi),
            new CutsView(offsetsDeg, Cut(field, 0), Cut(field, 90), Cut(ideal, 0), Cut(ideal, 90)),
            forecast.Nulls,
            [.. solution.Warnings, .. BeamWarnings.For(solution, figures)],
            forecast.ErrorBasis,
            BeamReport.WorstReflection(solution),
            forecast.ExpectedSidelobeDb,
            forecast.ExpectedSidelobeP90Db,
            solution.Command.Polarization,
            ZoneLevelView.AllOf(solution, field.Array.Mounting) is [_, ..] zones ? zones : null,
            solution.ZoneCost()
        );
    }
}
