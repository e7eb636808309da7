using System.Numerics;

namespace Beamformer.Dsp.Elements;

/// <summary>Room for the array's response in one direction, for loops that must not allocate. One thread may use it at a time.</summary>
internal sealed class ResponseBuffer(AntennaArray array)
{
    /// <summary>For each feed, in the wanted polarisation.</summary>
    public Complex[] Co { get; } = new Complex[array.Count];

    /// <summary>In the opposite one. Empty for elements that have no polarisation.</summary>
    public Complex[] Cross { get; } = new Complex[array.IsPolarised ? array.Count : 0];
}
