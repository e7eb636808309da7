namespace Beamformer.Hardware.Controller;

/// <summary>A two-way stream of bytes on which nothing can block for ever. A failure is a <see cref="Links.LinkException"/>.</summary>
internal interface IByteChannel : IDisposable
{
    void Write(ReadOnlySpan<byte> bytes, TimeSpan timeout);

    /// <summary>Returns what has arrived, or 0 if nothing does in time.</summary>
    int Read(Span<byte> buffer, TimeSpan timeout);
}
