namespace Beamformer.Dsp.Synthesis;

/// <summary>The component of a patch's or an imported pattern's field that a beam is made in.</summary>
public enum Polarization
{
    /// <summary>Along θ̂.</summary>
    Theta,

    /// <summary>Along φ̂.</summary>
    Phi,

    /// <summary>Right-hand circular, as IEEE defines it: (θ̂ − jφ̂)/√2.</summary>
    Rhcp,

    /// <summary>Left-hand circular: (θ̂ + jφ̂)/√2.</summary>
    Lhcp,
}
