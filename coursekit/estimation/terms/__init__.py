"""What a design needs: whose each name is, its levels, and the matrix's columns."""
