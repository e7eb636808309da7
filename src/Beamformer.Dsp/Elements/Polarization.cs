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

    /// <summary>x̂ at +z, carried along the meridians as in Ludwig's third definition: cos φ·θ̂ − sin φ·φ̂. It suits a linear panel.</summary>
    X,

    /// <summary>The same from ŷ: sin φ·θ̂ + cos φ·φ̂.</summary>
    Y,
}
