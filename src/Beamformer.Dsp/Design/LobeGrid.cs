using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Design;

/// <summary>Directions so close together that no lobe's top reads more than about 0.2 dB low.</summary>
internal sealed record LobeGrid(int ThetaSteps)
{
    private const double StepsPerBetaA = 8;

    /// <summary>The points of a pattern's grid, by their cells. Its columns crowd towards the poles, so some are left out there.</summary>
    public IEnumerable<(int Cell, Direction Direction)> Points =>
        from row in Enumerable.Range(0, ThetaSteps + 1)
        let thetaDeg = 180.0 * row / ThetaSteps
        let stride = (int)Math.Min(1 / Math.Abs(Units.SinCosDeg(thetaDeg).Sin), 2 * ThetaSteps)
        from column in Enumerable.Range(0, 2 * ThetaSteps)
        where column % stride == 0
        select ((2 * ThetaSteps * row) + column, Direction.FromAngles(thetaDeg, 180.0 * column / ThetaSteps));

    public static LobeGrid For(AntennaArray array, double frequencyHz) =>
        new(Math.Clamp((int)Math.Ceiling(StepsPerBetaA * array.ExtentBetaA(frequencyHz)), 60, 480));
}
