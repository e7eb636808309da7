namespace Beamformer.Hardware.Instruments.Scpi;

/// <summary>How an instrument tells of a command that failed.</summary>
internal enum ErrorReporting
{
    /// <summary>SYST:ERR?</summary>
    Queue,

    /// <summary>*ESR?</summary>
    Esr,

    None,
}
