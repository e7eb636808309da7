namespace Beamformer.Hardware.Instruments;

/// <summary>An instrument failed. The message names it, the command and the cause.</summary>
internal sealed class InstrumentException(string message) : Exception(message);
