using System.Text.Json.Serialization;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Views;

/// <param name="ThetaDeg">In the array's frame.</param>
/// <param name="PhiDeg">In the array's frame.</param>
/// <param name="WidthDeg">0 for a point.</param>
/// <param name="DepthDb">The median to expect on the real array.</param>
/// <param name="DepthP90Db">What nine in ten will reach there.</param>
/// <param name="ModelDepthDb">The depth if the array is exactly as modelled.</param>
/// <param name="Standing">Its name, if it is a standing null.</param>
internal sealed record NullView(
    double ThetaDeg,
    double PhiDeg,
    double WidthDeg,
    double DepthDb,
    double DepthP90Db,
    double ModelDepthDb,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Standing = null
);

/// <summary>What a beam's codes will give on the real array.</summary>
/// <param name="Nulls">In the command's order.</param>
/// <param name="ErrorBasis">Where the errors come from, in words.</param>
/// <param name="ExpectedSidelobeDb">The median of the highest sidelobe, if the pattern has one.</param>
/// <param name="ExpectedSidelobeP90Db">What nine in ten stay under.</param>
internal sealed record Forecast(
    IReadOnlyList<NullView> Nulls,
    string ErrorBasis,
    double? ExpectedSidelobeDb = null,
    double? ExpectedSidelobeP90Db = null
)
{
    public static Forecast Of(BeamSolution solution)
    {
        var field = solution.Field();
        return Of(solution, field, field.Figures(solution.Aims));
    }

    /// <summary>For a caller that has the field of the codes and its figures already.</summary>
    public static Forecast Of(BeamSolution solution, FarField field, BeamFigures figures)
    {
        var expectation = solution.Expected(figures.Peak);
        var modelDepthsDb = solution.NullDepthsDb(figures.Peak);
        var depths = expectation.Nulls(modelDepthsDb);
        var sidelobe = expectation.Sidelobe(field, figures);
        return new Forecast([.. (solution.Command.Nulls ?? []).Select(ViewOf)], expectation.Basis, sidelobe?.MedianDb, sidelobe?.P90Db);

        NullView ViewOf(PatternNull wanted, int index)
        {
            var direction = Aim.Of(wanted).ToDirection(field.Array.Mounting);
            var (medianDb, p90Db) = depths[index];
            return new NullView(
                direction.ThetaDeg,
                direction.PhiDeg,
                wanted.WidthDeg ?? 0,
                medianDb,
                p90Db,
                modelDepthsDb[index],
                wanted.Standing
            );
        }
    }

    /// <summary>With the depths of another field, such as the unquantised one, as the model's.</summary>
    public Forecast WithModelDepths(IEnumerable<double> depthsDb) =>
        this with
        {
            Nulls = [.. Nulls.Zip(depthsDb, (view, depthDb) => view with { ModelDepthDb = depthDb })],
        };
}
