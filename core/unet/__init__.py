"""The optional second opinion of ukis-csmask's U-Net (DLR, Apache-2.0)."""
