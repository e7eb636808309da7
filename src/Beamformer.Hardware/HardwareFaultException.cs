namespace Beamformer.Hardware;

/// <summary>A link failed. Every link that can still be reached has been made safe.</summary>
public sealed class HardwareFaultException : Exception
{
    internal HardwareFaultException(string message)
        : base(message) { }
}
