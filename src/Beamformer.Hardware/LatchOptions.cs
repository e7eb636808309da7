namespace Beamformer.Hardware;

/// <summary>What the owner of the hardware attaches to a frame, to know it again in the status.</summary>
internal interface IFrameLabel;

/// <summary>What a scan needs of a frame beyond its codes.</summary>
internal readonly record struct LatchOptions
{
    /// <summary>Comes back in the status for as long as the frame is latched.</summary>
    public IFrameLabel? Label { get; init; }

    /// <summary>Comes back with the label, so that one label can serve many frames.</summary>
    public long Step { get; init; }

    /// <summary>
    /// Refuses the frame unless this is still the latest, so that a scan cannot key the array again after a fault has healed.
    /// </summary>
    public long? IfSequence { get; init; }

    /// <summary>Where the far ends hold these codes already.</summary>
    public (StoredBeams Beams, int Position)? Stored { get; init; }
}

/// <summary>A frame that has been latched. The times are <see cref="System.Diagnostics.Stopwatch"/> timestamps.</summary>
/// <param name="Sequence">Its number.</param>
/// <param name="HandedOverAt">When it was encoded, and the links began to send.</param>
/// <param name="LatchedAt">When the last link had finished.</param>
internal readonly record struct LatchReceipt(long Sequence, long HandedOverAt, long LatchedAt);
