using Beamformer.Dsp.Patterns;
using Beamformer.Hardware.Settings;

namespace Beamformer.Host.Views;

/// <summary>What kind of array is emulated.</summary>
internal sealed record SimulationView(Realism Realism, int Seed);

/// <param name="ThetaDeg">In the array's frame.</param>
/// <param name="PhiDeg">In the array's frame.</param>
/// <param name="WidthDeg">0 for a point.</param>
/// <param name="DepthDb">The true depth: the worst over its sector and band, relative to the emulated pattern's own peak.</param>
internal sealed record SimulatedNullView(double ThetaDeg, double PhiDeg, double WidthDeg, double DepthDb);

/// <summary>The figures of what the emulated array really radiates.</summary>
internal sealed class SimulatedFigures(BeamFigures figures, IReadOnlyList<SimulatedNullView> nulls) : BeamFigures(figures)
{
    /// <summary>The command's nulls, in its order.</summary>
    public IReadOnlyList<SimulatedNullView> Nulls => nulls;
}

/// <summary>Along the same two great circles as the predicted cuts, which cross at the predicted peak.</summary>
internal sealed record SimulatedCutsView(double[] OffsetsDeg, double[] ThetaDbi, double[] CrossDbi);

/// <summary>What the emulated array really radiates, ready to draw beside the prediction with the same sequence number.</summary>
internal sealed record SimulatedPatternView(
    long Sequence,
    double FrequencyHz,
    SimulatedFigures Figures,
    GridView Grid,
    SimulatedCutsView Cuts
);
