namespace Beamformer.Hardware.Parts;

/// <summary>How a shift register's contents reach the RF path.</summary>
internal enum LatchKind
{
    /// <summary>At the rising edge of LE.</summary>
    Edge,

    /// <summary>All the while that LE is high, so other traffic on the same clock gets through.</summary>
    Open,

    /// <summary>No source says which, and the maker's related parts are open.</summary>
    MaybeOpen,
}
