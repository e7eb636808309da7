namespace Beamformer.Dsp.Elements;

/// <summary>What turns a pattern into absolute figures: EIRP, realised gain and G/T.</summary>
public sealed record RfChain
{
    /// <summary>One channel's output at 0 dB. Without it there is no EIRP.</summary>
    public double? ElementPowerDbm { get; init; }

    /// <summary>
    /// An embedded element's peak gain. By default its pattern's directivity, but no more than its share of the surface allows.
    /// </summary>
    public double? ElementGainDbi { get; init; }

    /// <summary>Between each channel and its antenna.</summary>
    public double LossDb { get; init; }

    /// <summary>Of each channel's receiver, without that loss. Without it there is no G/T.</summary>
    public double? NoiseFigureDb { get; init; }

    /// <summary>What the antennas see. By default 290 K, as in a chamber.</summary>
    public double? AntennaTemperatureK { get; init; }

    internal RfChain Validated()
    {
        Require.InRange(ElementPowerDbm ?? 0, -150, 100, "rf.elementPowerDbm");
        Require.InRange(ElementGainDbi ?? 0, -60, 60, "rf.elementGainDbi");
        Require.InRange(LossDb, 0, 100, "rf.lossDb");
        Require.InRange(NoiseFigureDb ?? 0, 0, 100, "rf.noiseFigureDb");
        Require.InRange(AntennaTemperatureK ?? 1, 1, 1e7, "rf.antennaTemperatureK");
        return this;
    }
}
