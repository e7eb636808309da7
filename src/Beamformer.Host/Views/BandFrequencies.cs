using Beamformer.Dsp;

namespace Beamformer.Host.Views;

/// <summary>Where a band is sampled: finely enough to follow the phase, with a few main points for what is costly.</summary>
internal sealed class BandFrequencies
{
    // A wave from the array's edge turns by βa, and beats with one from the far edge at twice that.
    private const double StepRad = Math.PI / 4;
    private const int LeastSteps = 20;
    private const int MostSteps = 1000;
    private const int LargeArray = 2000;

    private readonly HashSet<double> _mainHz;

    public BandFrequencies(AntennaArray array, FrequencyBand band, double presentHz, bool isFitted)
    {
        IsCostly = isFitted || array.Count > LargeArray;
        var mainSteps =
            isFitted ? 4
            : IsCostly ? 10
            : LeastSteps;
        var neededSteps = array.BetaA(band.MaxHz - band.MinHz) / StepRad;
        FollowsPhase = neededSteps <= MostSteps;
        var stride = (int)Math.Ceiling(Math.Clamp(neededSteps, LeastSteps, MostSteps) / mainSteps);
        var even = band.Spread((mainSteps * stride) + 1);

        // The beam's own frequency takes the place of the nearest point, since a sliver between them would magnify the codes' rounding.
        var nearest = even.Index().MinBy(point => Math.Abs(point.Item - presentHz)).Index;
        if (nearest > 0 && nearest < even.Length - 1)
        {
            even[nearest] = presentHz;
        }

        _mainHz = [presentHz, .. even.Where((_, index) => index % stride == 0)];
        AllHz = [.. even.Union([presentHz]).Order()];
        PresentIndex = Array.IndexOf(AllHz, presentHz);
    }

    /// <summary>Rising, with the band's ends and the beam's own frequency.</summary>
    public double[] AllHz { get; }

    public int PresentIndex { get; }

    /// <summary>Whether whole patterns take too long for every point to have one.</summary>
    public bool IsCostly { get; }

    public bool FollowsPhase { get; }

    public bool IsMain(double frequencyHz) => _mainHz.Contains(frequencyHz);
}
