namespace Beamformer.Hardware.Links;

/// <summary>A link failed. The message gives the cause in a user's terms, and the cure where there is one.</summary>
internal sealed class LinkException(string message, Exception? cause = null) : Exception(message, cause);
